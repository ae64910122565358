package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.actuate.RingBuffersEndpoint;
import dev.ringbuffer.spring.internal.health.RingHealth;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.util.FileSystemUtils;

/** Each test has a JVM of its own, which runs the method that it names. */
class SmallHeapTest {

    public static void main(String[] arguments) throws Exception {
        SmallHeapTest.class.getDeclaredMethod(arguments[0], String.class).invoke(null, arguments[1]);
    }

    private static String run(String heap, String method, Object argument) throws Exception {
        // Where G1 has an overhead limit, it can fail the test's own thread even after a spike's memory is free again.
        List<String> options = List.of("-Xmx" + heap, "-XX:+UseG1GC", "-XX:-UseGCOverheadLimit");
        return Forked.run(SmallHeapTest.class, options, method, argument.toString());
    }

    @Test
    void loopsAndTheMonitorOutliveAFullHeap() throws Exception {
        assertThat(run("64m", "spike", "")).contains("Ring 'unread' lost 1 events", "were started again");
    }

    static void spike(String unused) {
        int events = 2_000;
        List<String> drained = List.of("queue", "jobs", "recent", "records", "ordered", "latest", "journal");
        rings(
                        "queue.consumer.max-delay=1ms",
                        "jobs.mode=mpmc",
                        "jobs.consumer.concurrency=2",
                        "recent.mode=overwrite",
                        "records.records.memory=1MB",
                        "ordered.consumer.order-by=hashCode()",
                        "ordered.consumer.concurrency=2",
                        "latest.conflate-by=hashCode()",
                        "journal.journal.enabled=true",
                        "journal.consumer.concurrency=2",
                        "unread.capacity=1")
                .withPropertyValues(
                        "ringbuffer.defaults.consumer.batch-size=8",
                        "ringbuffer.defaults.consumer.max-attempts=-1",
                        "ringbuffer.defaults.consumer.max-backoff=10ms",
                        "ringbuffer.defaults.consumer.auto-start=false")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    List<ManagedRing> all = drained.stream()
                            .map(context.getBean(RingRegistry.class)::get)
                            .toList();
                    AtomicLong handled = new AtomicLong();
                    AtomicBoolean full = new AtomicBoolean();
                    CountDownLatch halfway = new CountDownLatch(drained.size());
                    for (String name : drained) {
                        for (int i = 0; i < events; i++) {
                            assertThat(
                                            name.equals("records")
                                                    ? rings.records(name).write(new byte[8])
                                                    : ring(context, name).offer(new byte[8]))
                                    .isTrue();
                        }
                        AtomicLong own = new AtomicLong();
                        Object[] kept = new Object[events]; // so that the loop cannot live on its own garbage
                        rings.listen(name, byte[].class, batch -> {
                            kept[own.intValue()] = name.equals("queue")
                                    ? new byte[16 << 10]
                                    : batch; // one listener fails for lack of memory
                            handled.addAndGet(batch.size());
                            if (own.addAndGet(batch.size()) >= events / 2) {
                                halfway.countDown();
                                while (!full.get()) {
                                    LockSupport.parkNanos(1_000_000);
                                }
                            }
                        });
                        rings.resume(name);
                    }
                    halfway.await();

                    fillTheHeap(full, Duration.ofMillis(1_500).toNanos());

                    flush(context);
                    assertThat(handled).hasValue((long) events * drained.size());
                    assertThat(all)
                            .allMatch(ring -> ring.drainStats().handled() == events
                                    && ring.loss().total() == 0);
                    assertThat(RingHealth.problems(context.getBean(RingRegistry.class)))
                            .isEmpty();
                    awaitLog(
                            "Ring 'unread' lost 1 events",
                            () -> Stream.of(1, 2).forEach(ring(context, "unread")::offer));
                });
    }

    private static void awaitLog(String line, Runnable cause) {
        ByteArrayOutputStream seen = new ByteArrayOutputStream();
        PrintStream out = System.out;
        System.setOut(new PrintStream(seen, true));
        try {
            cause.run();
            eventually(() -> seen.toString(StandardCharsets.UTF_8).contains(line));
        } finally {
            System.setOut(out);
            out.print(seen.toString(StandardCharsets.UTF_8));
        }
    }

    @Test
    void aShutdownOutlastsAFullHeapAndCountsWhatIsInHand() throws Exception {
        assertThat(run("64m", "stopInSpike", "")).contains("1 failed");
    }

    static void stopInSpike(String unused) {
        rings("a.consumer.shutdown-timeout=500ms").run(context -> {
            CompletableFuture<?> never = new CompletableFuture<>();
            context.getBean(Rings.class).listen("a", Object.class, batch -> never.join());
            offer(context, "a", 1);
            eventually(() -> loops(context, "a").inFlight() == 1);
            List<Drainer> drainers = context.getBean(RingRegistry.class).drainers();
            FutureTask<?> stop = new FutureTask<>(() -> Drainer.stop(drainers), null);
            Thread stopper = new Thread(stop);
            stopper.start();
            eventually(() -> LockSupport.getBlocker(stopper) != null);

            fillTheHeap(new AtomicBoolean(), Duration.ofSeconds(1).toNanos());

            stop.get();
            assertThat(loops(context, "a")).extracting("failed", "inFlight").containsExactly(1L, 0L);
        });
    }

    /** The spike itself is what is tested, so it lasts a set time. */
    private static void fillTheHeap(AtomicBoolean full, long nanos) {
        Object[] hoard = null;
        long start = System.nanoTime();
        for (int size = 1 << 18; !full.get() || System.nanoTime() - start < nanos; ) {
            try {
                Object[] more = new Object[size];
                more[0] = hoard;
                hoard = more;
            } catch (OutOfMemoryError e) {
                if (size == 1 && !full.get()) {
                    full.set(true);
                    start = System.nanoTime();
                }
                size = Math.max(1, size / 8);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite", "mpmc"})
    void aRingOfHalfTheHeapCanBeViewedDumpedAndDrained(String mode) throws Exception {
        assertThat(run("128m", "largeRecords", mode)).doesNotContain("ERROR", "WARN");
    }

    static void largeRecords(String mode) throws IOException {
        Path directory = Files.createTempDirectory("dumps");
        rings(
                        "a.mode=" + mode,
                        "a.records.memory=64MB",
                        "a.records.max-length=300KB",
                        "a.expose-events=true",
                        "a.dump.directory=" + directory)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    int records = 170;
                    IntStream.range(0, records).forEach(i -> rings.records("a").write(new byte[300 << 10]));

                    assertThat((List<?>) new RingBuffersEndpoint(context)
                                    .events("a", "events", 1)
                                    .get("events"))
                            .hasSize(1);
                    assertThat((List<?>) new RingBuffersEndpoint(context)
                                    .events("a", "events", Integer.MAX_VALUE)
                                    .get("events"))
                            .hasSizeBetween(20, 30);
                    try (Stream<String> lines = Files.lines(rings.dump("a").orElseThrow())) {
                        Iterator<String> each = lines.iterator();
                        assertThat(JsonPath.<List<String>>read(each.next(), "types"))
                                .hasSize(records)
                                .containsOnly("byte[]");
                        AtomicLong rest = new AtomicLong();
                        each.forEachRemaining(line -> rest.incrementAndGet());
                        assertThat(rest).hasValue(records);
                    } finally {
                        FileSystemUtils.deleteRecursively(directory);
                    }
                    rings.listen("a", byte[].class, batch -> {});
                    flush(context);
                    assertThat(loops(context, "a").handled()).isEqualTo(records);
                });
    }

    @Test
    void aRingThatIsTooLargeIsNamed() throws Exception {
        assertThat(run("64m", "tooLarge", ""))
                .contains("WARN", "Ring 'b' is too large for the heap", "b.capacity=4000000");
    }

    static void tooLarge(String unused) {
        assertRefused(rings("a.records.memory=1GB"), "'a'", "a.records.memory=1024MB", "-Xmx");
        assertRefused(rings("a.capacity=60000000"), "'a'", "a.capacity=60000000", "-Xmx");
        rings("b.capacity=4000000").run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void tenMillionKeysPassThrough() throws Exception {
        List<String> optimized = List.of("-Xmx64m", "-XX:+UseG1GC", "-XX:TieredStopAtLevel=4");
        assertThat(Forked.run(SmallHeapTest.class, optimized, "manyKeys", "")).doesNotContain("OutOfMemoryError");
    }

    static void manyKeys(String unused) {
        rings("ordered.consumer.order-by=#this", "ordered.consumer.concurrency=2", "latest.conflate-by=#this")
                .run(context -> {
                    for (String name : List.of("ordered", "latest")) {
                        Ring<Object> ring = ring(context, name);
                        context.getBean(Rings.class).listen(name, Object.class, batch -> {});
                        for (long key = 0; key < 10_000_000; key++) {
                            ring.put(key);
                        }
                        flush(context);
                        assertThat(loops(context, name).handled()).isEqualTo(10_000_000);
                    }
                });
    }
}
