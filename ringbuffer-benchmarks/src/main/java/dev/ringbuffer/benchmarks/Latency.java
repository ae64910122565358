package dev.ringbuffer.benchmarks;

import dev.ringbuffer.spring.Rings;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * The time from a write until a parked listener runs, at 1,000 events a second each, and the CPU that an idle listener
 * uses. One writer serves the ring and two Disruptors in turns, evenly apart.
 */
final class Latency {

    private static final int WARM_UP = 3_000;
    private static final int BLOCKS = 9;
    private static final int EVENTS_A_BLOCK = 3_000;

    private static final long GAP_NANOS = 1_000_000 / 3;

    private record Contender(
            String name, String thread, Consumer<Object> writer, Histogram nanos, List<double[]> blocks) {}

    private Latency() {}

    static String measure() throws InterruptedException {
        try (ConfigurableApplicationContext context = Shop.start(false)) {
            Histogram ours = new ConcurrentHistogram(3);
            context.getBean(Shop.Receiver.class).action = sent -> ours.recordValue(System.nanoTime() - (Long) sent);
            List<Contender> all = List.of(
                    new Contender(
                            "`@RingListener`",
                            "ring-orders-",
                            context.getBean(Rings.class).get("orders", Object.class)::offer,
                            ours,
                            new ArrayList<>()),
                    disruptor("Disruptor, blocking", "disruptor-multi-blocking-4k"),
                    disruptor("Disruptor, lite blocking", "disruptor-multi-lite-4k"));
            send(all, 50_000, 20_000); // to get all compiled
            send(all, WARM_UP, GAP_NANOS);
            for (int block = 0; block < BLOCKS; block++) {
                all.forEach(contender -> contender.nanos.reset());
                send(all, EVENTS_A_BLOCK, GAP_NANOS);
                all.forEach(contender -> contender.blocks.add(new double[] {
                    contender.nanos.getValueAtPercentile(50) / 1e3, contender.nanos.getValueAtPercentile(99) / 1e3
                }));
            }
            StringBuilder table = new StringBuilder(
                    "| listener | p50, µs | p99, µs | CPU in 2 idle seconds, µs |\n|---|--:|--:|--:|\n");
            for (Contender contender : all) {
                table.append("| %s | %s | %s | %s |\n"
                        .formatted(
                                contender.name,
                                summary(contender, 0),
                                summary(contender, 1),
                                idleMicros(contender.thread)));
            }
            return table.toString();
        }
    }

    private static Contender disruptor(String name, String form) {
        Histogram nanos = new ConcurrentHistogram(3);
        return new Contender(
                name,
                form,
                Disruptors.start(form, List.of(sent -> nanos.recordValue(System.nanoTime() - (Long) sent))),
                nanos,
                new ArrayList<>());
    }

    private static void send(List<Contender> contenders, int events, long gapNanos) {
        long due = System.nanoTime();
        for (int i = 0; i < events; i++) {
            for (Contender contender : contenders) {
                contender.writer.accept(System.nanoTime());
                due = Math.max(due + gapNanos, System.nanoTime());
                LockSupport.parkNanos(due - System.nanoTime());
            }
        }
    }

    private static String summary(Contender contender, int column) {
        double[] values = contender.blocks.stream()
                .mapToDouble(block -> block[column])
                .sorted()
                .toArray();
        return String.format(Locale.ROOT, "%.1f (%.1f–%.1f)", Row.median(values), values[0], values[values.length - 1]);
    }

    private static long idleMicros(String prefix) throws InterruptedException {
        long id = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith(prefix))
                .findFirst()
                .orElseThrow()
                .getId();
        Thread.sleep(100);
        long before = ManagementFactory.getThreadMXBean().getThreadCpuTime(id);
        Thread.sleep(2000);
        return (ManagementFactory.getThreadMXBean().getThreadCpuTime(id) - before) / 1000;
    }
}
