package dev.ringbuffer.benchmarks;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Writers outrun listeners that fail at random, while rings are paused, the heap is filled, and the context is stopped
 * and started. Exits with an error unless every count adds up and the heap is flat. The argument is the number of
 * seconds.
 */
public final class Soak {

    static final List<String> RECORD_RINGS = List.of("kfifo", "ftrace", "logring");
    private static final List<String> WRITTEN = Stream.concat(
                    Stream.of("queue", "recent", "jobs", "relay", "ordered", "latest", "staged", "lapped"),
                    RECORD_RINGS.stream())
            .toList();
    private static final long ALLOWED_GROWTH = 2 << 20;

    private Soak() {}

    public static void main(String[] args) throws Exception {
        int seconds = args.length > 0 ? Integer.parseInt(args[0]) : 120;
        ConfigurableApplicationContext context = start();
        Rings rings = context.getBean(Rings.class);
        SoakListeners listeners = context.getBean(SoakListeners.class);
        RingRegistry registry = context.getBean(RingRegistry.class);
        AtomicBoolean writing = new AtomicBoolean(true);
        AtomicLongArray offered = new AtomicLongArray(WRITTEN.size());
        List<Thread> writers = Stream.generate(() -> new Thread(() -> write(rings, writing, offered)))
                .limit(2)
                .toList();
        writers.forEach(Thread::start);

        List<Long> heap = disturb(context, seconds);
        writing.set(false);
        for (Thread writer : writers) {
            writer.join();
        }
        context.close();

        boolean exact = report(registry.get("tail"), listeners.relayed.get(), listeners);
        for (int i = 0; i < WRITTEN.size(); i++) {
            exact &= report(registry.get(WRITTEN.get(i)), offered.get(i), listeners);
        }
        exact &= reportDeadLetters(registry);
        System.out.println("heap after GC, in KB: "
                + heap.stream().map(bytes -> bytes >> 10).toList());
        // The least of several readings, since the writers allocate between the collection and the reading.
        boolean flat = Collections.min(heap.subList(7, 10)) - Collections.min(heap.subList(0, 3)) < ALLOWED_GROWTH;
        System.out.println("identities exact: " + exact + ", memory flat: " + flat);
        System.exit(exact && flat ? 0 : 1);
    }

    private static ConfigurableApplicationContext start() {
        return new SpringApplicationBuilder(SoakListeners.class)
                .web(WebApplicationType.NONE)
                .properties(
                        "spring.main.banner-mode=off",
                        "logging.level.root=off",
                        "ringbuffer.defaults.consumer.max-attempts=2",
                        "ringbuffer.defaults.consumer.backoff=1ms",
                        // At a timeout, a call in hand has failed even if its listener then finishes it.
                        "ringbuffer.defaults.consumer.shutdown-timeout=60s",
                        "ringbuffer.rings.queue.consumer.split-on-failure=true",
                        "ringbuffer.rings.queue.consumer.dead-letter=failed",
                        "ringbuffer.rings.failed.capacity=100",
                        "ringbuffer.rings.recent.mode=overwrite",
                        "ringbuffer.rings.jobs.mode=mpmc",
                        "ringbuffer.rings.jobs.consumer.concurrency=3",
                        "ringbuffer.rings.ordered.consumer.order-by=hashCode() % 512",
                        "ringbuffer.rings.ordered.consumer.concurrency=3",
                        "ringbuffer.rings.ordered.consumer.split-on-failure=true",
                        "ringbuffer.rings.latest.conflate-by=hashCode() % 512",
                        "ringbuffer.rings.latest.consumer.concurrency=2",
                        "ringbuffer.rings.staged.journal.enabled=true",
                        "ringbuffer.rings.staged.groups.first.concurrency=2",
                        "ringbuffer.rings.staged.groups.second.after=first",
                        "ringbuffer.rings.staged.groups.second.order-by=hashCode() % 512",
                        "ringbuffer.rings.lapped.journal.enabled=true",
                        "ringbuffer.rings.lapped.mode=overwrite",
                        "ringbuffer.rings.relay.capacity=1024",
                        "ringbuffer.rings.tail.capacity=4096",
                        "ringbuffer.rings.kfifo.records.memory=256KB",
                        "ringbuffer.rings.ftrace.records.memory=256KB",
                        "ringbuffer.rings.ftrace.records.lanes=2",
                        "ringbuffer.rings.ftrace.mode=overwrite",
                        "ringbuffer.rings.logring.records.memory=256KB",
                        "ringbuffer.rings.logring.mode=mpmc",
                        "ringbuffer.rings.logring.when-full=overwrite",
                        "ringbuffer.rings.logring.consumer.concurrency=2")
                .run();
    }

    /** Counts the writes that returned. */
    private static void write(Rings rings, AtomicBoolean writing, AtomicLongArray offered) {
        List<Predicate<byte[]>> targets = WRITTEN.stream()
                .<Predicate<byte[]>>map(name ->
                        RECORD_RINGS.contains(name) ? rings.records(name)::write : rings.get(name, byte[].class)::offer)
                .toList();
        for (int ring = 0; writing.get(); ring = (ring + 1) % targets.size()) {
            try {
                boolean unused = targets.get(ring).test(new byte[128]);
                offered.incrementAndGet(ring);
            } catch (OutOfMemoryError e) {
                // The event was never made, or never went in.
            }
        }
    }

    /** Disturbs at random, and returns the live heap at every tenth of the time. */
    private static List<Long> disturb(ConfigurableApplicationContext context, int seconds) throws InterruptedException {
        Rings rings = context.getBean(Rings.class);
        Random random = new Random(1);
        List<Long> heap = new ArrayList<>();
        int restarts = 0;
        for (long start = System.nanoTime(); heap.size() < 10; ) {
            String ring = WRITTEN.get(random.nextInt(WRITTEN.size()));
            rings.pause(ring);
            Thread.sleep(random.nextInt(100));
            rings.resume(ring);
            Thread.sleep(random.nextInt(300));
            if (random.nextInt(8) == 0) {
                context.stop();
                context.start();
                restarts++;
            }
            rings.get("failed", FailedEvent.class).drain(letter -> {}, 50);
            if (System.nanoTime() - start > TimeUnit.SECONDS.toNanos(seconds) / 10 * (heap.size() + 1)) {
                fillTheHeap(TimeUnit.MILLISECONDS.toNanos(1_500));
                if (!rings.flush(Duration.ofSeconds(30))) {
                    throw new IllegalStateException("The loops did not get over a full heap");
                }
                System.gc();
                heap.add(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
        }
        System.out.println("restarts: " + restarts + ", heap spikes: " + heap.size());
        return heap;
    }

    private static void fillTheHeap(long nanos) {
        Object[] hoard = {};
        int size = 1 << 18;
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
            try {
                hoard = Arrays.copyOf(new Object[] {hoard}, size);
            } catch (OutOfMemoryError e) {
                size = Math.max(1, size / 8);
            }
        }
    }

    private static boolean report(ManagedRing ring, long offered, SoakListeners listeners) {
        RingStats stats = ring.ring().stats();
        DrainStats loops = ring.drainStats();
        Loss loss = Loss.of(stats, loops);
        long finished = listeners.finished(ring.name());
        System.out.printf(
                "%s: offered %s, handled %s (by its listener's count %s), dead-lettered %s, lost %s%n",
                ring.name(), offered, loops.handled(), finished, loops.deadLettered(), loss.byReason());

        // Without memory to wait for its task, a call of the relay fails although the task goes on.
        boolean asSeen = ring.name().equals("relay") ? loops.handled() <= finished : loops.handled() == finished;
        return asSeen
                && stats.offered() == offered
                && stats.accepted() == stats.consumed() + stats.overwritten() + stats.discarded()
                && (ring.groups().areNamed()
                        ? ring.groups().all().stream()
                                .map(ring.groups()::statsOf)
                                .allMatch(group -> stats.accepted() == fatesOf(group))
                        : offered == loops.handled() + loops.deadLettered() + loss.total());
    }

    private static long fatesOf(GroupStats group) {
        return group.missed()
                + group.discarded()
                + group.consumer().handled()
                + group.consumer().failed();
    }

    private static boolean reportDeadLetters(RingRegistry registry) {
        RingStats letters = registry.get("failed").ring().stats();
        System.out.printf(
                "failed: accepted %s, read %s, discarded %s%n",
                letters.accepted(), letters.consumed(), letters.discarded());
        return letters.accepted() == registry.get("queue").drainStats().deadLettered()
                && letters.accepted() == letters.consumed() + letters.discarded();
    }
}
