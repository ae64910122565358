package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Writers outrun listeners that fail at random, while rings are paused and the context is stopped and started. Exits
 * with an error unless every count adds up and the heap is flat. The argument is the number of seconds.
 */
public final class Soak {

    private static final List<String> RINGS = List.of("queue", "recent", "jobs");
    private static final long ALLOWED_GROWTH = 2 << 20;

    /** The listeners, with their own count of what they finished. */
    @ImportAutoConfiguration(dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration.class)
    static class Listeners {
        final Map<String, LongAdder> finished =
                RINGS.stream().collect(Collectors.toMap(ring -> ring, ring -> new LongAdder()));

        @RingListener("queue")
        void queue(List<byte[]> batch) {
            work("queue", batch.size(), 5);
        }

        @RingListener("recent")
        void recent(List<byte[]> batch) {
            work("recent", batch.size(), 5);
        }

        @RingListener("jobs")
        void job(byte[] event) {
            work("jobs", 1, 20);
        }

        private void work(String ring, int events, int oneFailureIn) {
            LockSupport.parkNanos(50_000);
            if (ThreadLocalRandom.current().nextInt(oneFailureIn) == 0) {
                throw new IllegalStateException();
            }
            finished.get(ring).add(events);
        }
    }

    private Soak() {}

    public static void main(String[] args) throws Exception {
        int seconds = args.length > 0 ? Integer.parseInt(args[0]) : 120;
        ConfigurableApplicationContext context = new SpringApplicationBuilder(Listeners.class)
                .web(WebApplicationType.NONE)
                .properties(
                        "spring.main.banner-mode=off",
                        "logging.level.root=off",
                        "ringbuffer.defaults.consumer.max-attempts=2",
                        "ringbuffer.defaults.consumer.backoff=1ms",
                        "ringbuffer.rings.queue.consumer.split-on-failure=true",
                        "ringbuffer.rings.queue.consumer.dead-letter=failed",
                        "ringbuffer.rings.failed.capacity=100",
                        "ringbuffer.rings.recent.mode=overwrite",
                        "ringbuffer.rings.jobs.mode=mpmc",
                        "ringbuffer.rings.jobs.consumer.concurrency=3")
                .run();
        Rings rings = context.getBean(Rings.class);
        Listeners listeners = context.getBean(Listeners.class);
        List<ManagedRing> managed =
                RINGS.stream().map(context.getBean(RingRegistry.class)::get).toList();
        AtomicBoolean writing = new AtomicBoolean(true);
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Long>> writers = Stream.generate(() -> threads.submit(() -> write(rings, writing)))
                .limit(2)
                .toList();
        List<Long> heap = disturb(context, seconds);
        writing.set(false);
        long offered = 0;
        for (Future<Long> writer : writers) {
            offered += writer.get();
        }
        threads.shutdown();
        context.close();

        boolean exact = true;
        for (ManagedRing ring : managed) {
            exact &= report(ring, offered, listeners.finished.get(ring.name()).sum());
        }
        System.out.println("heap after GC, in KB: "
                + heap.stream().map(bytes -> bytes >> 10).toList());
        boolean flat = heap.get(heap.size() - 1) - heap.get(0) < ALLOWED_GROWTH;
        System.out.println("identities exact: " + exact + ", memory flat: " + flat);
        System.exit(exact && flat ? 0 : 1);
    }

    /** Returns how many events it offered to each ring. */
    private static long write(Rings rings, AtomicBoolean writing) {
        List<Ring<byte[]>> targets =
                RINGS.stream().map(name -> rings.get(name, byte[].class)).toList();
        long offered = 0;
        for (; writing.get(); offered++) {
            targets.forEach(ring -> ring.offer(new byte[128]));
        }
        return offered;
    }

    /** Pauses and restarts at random, and returns the live heap at every tenth of the time. */
    private static List<Long> disturb(ConfigurableApplicationContext context, int seconds) throws InterruptedException {
        Rings rings = context.getBean(Rings.class);
        Random random = new Random(1);
        List<Long> heap = new ArrayList<>();
        int restarts = 0;
        for (long start = System.nanoTime(); heap.size() < 10; ) {
            String ring = RINGS.get(random.nextInt(RINGS.size()));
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
                System.gc();
                heap.add(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            }
        }
        System.out.println("restarts: " + restarts);
        return heap;
    }

    private static boolean report(ManagedRing ring, long offered, long finished) {
        RingStats stats = ring.ring().stats();
        DrainStats loops = ring.drainStats();
        Loss loss = Loss.of(stats, loops);
        System.out.printf(
                "%s: offered %s, handled %s, dead-lettered %s, lost %s%n",
                ring.name(), offered, loops.handled(), loops.deadLettered(), loss.byReason());
        return stats.offered() == offered
                && stats.accepted() == stats.consumed() + stats.overwritten() + stats.discarded() + stats.size()
                && loops.handled() == finished
                && offered == finished + loops.deadLettered() + loss.total();
    }
}
