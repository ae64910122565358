package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;

/**
 * The time from a write until the listener runs, at a fixed rate, and the CPU that an idle listener uses. Each event
 * carries the time at which it was due, and a writer that fell behind catches up. So a stall counts for every event that
 * it delays, and there is no coordinated omission.
 */
public final class Latency {

    private static final int RATE = 10_000;
    private static final int SECONDS = 4;

    private record Contender(String title, String form) {}

    private static final List<Contender> CONTENDERS = List.of(
            new Contender("`@RingListener`, `park`", "park"),
            new Contender("Disruptor, blocking", "disruptor-multi-blocking-4k"),
            new Contender("Disruptor, lite blocking", "disruptor-multi-lite-4k"),
            new Contender("`@RingListener`, `spin`", "spin"),
            new Contender("Disruptor, busy spin", "disruptor-multi-spinning-4k"));

    private Latency() {}

    /** Each in a fresh JVM, since a listener that spins takes a core. */
    static String measure(int rounds) throws IOException, InterruptedException {
        Map<Contender, List<String[]>> figures = new HashMap<>();
        List<Contender> order = new ArrayList<>(CONTENDERS);
        for (int round = 0; round < rounds; round++, Collections.reverse(order)) {
            for (Contender contender : order) {
                figures.computeIfAbsent(contender, any -> new ArrayList<>())
                        .add(Jvms.run(Trial.JVM, Latency.class, contender.form).split(" ", -1));
            }
        }
        StringBuilder table = new StringBuilder(
                "| listener | p50, µs | p99, µs | p99.9, µs | CPU when idle |\n|---|--:|--:|--:|--:|\n");
        for (Contender contender : CONTENDERS) {
            List<String[]> own = figures.get(contender);
            table.append(String.format(
                    Locale.ROOT,
                    "| %s | %s | %s | %s | %.1f%% |\n",
                    contender.title,
                    summary(column(own, 0)),
                    summary(column(own, 1)),
                    summary(column(own, 2)),
                    Row.median(column(own, 3))));
        }
        return table.toString();
    }

    private static double[] column(List<String[]> rounds, int column) {
        return rounds.stream()
                .mapToDouble(round -> Double.parseDouble(round[column]))
                .sorted()
                .toArray();
    }

    private static String summary(double[] sorted) {
        return "%s (%s–%s)".formatted(micros(Row.median(sorted)), micros(sorted[0]), micros(sorted[sorted.length - 1]));
    }

    private static String micros(double micros) {
        return String.format(Locale.ROOT, micros < 1 ? "%.2f" : micros < 100 ? "%.1f" : "%,.0f", micros);
    }

    /** Prints one contender's three percentiles, and its listener's share of a core when idle. */
    public static void main(String[] arguments) throws InterruptedException {
        String form = arguments[0];
        boolean peer = form.startsWith("disruptor");
        SingleWriterRecorder nanos = new SingleWriterRecorder(3);
        Consumer<Object> listener = due -> nanos.recordValue(System.nanoTime() - (Long) due);
        Consumer<Object> writer = peer ? Disruptors.start(form, List.of(listener)) : startRing(form, listener);

        send(writer, 5 * RATE, 2); // to get all compiled
        send(writer, RATE, 4);
        Thread.sleep(100);
        nanos.reset();
        send(writer, RATE, SECONDS);
        double idle = idlePercent(peer ? form : "ring-orders-");

        Histogram all = nanos.getIntervalHistogram();
        if (all.getTotalCount() != (long) RATE * SECONDS) {
            throw new IllegalStateException(form + " delivered " + all.getTotalCount());
        }
        Stream.of(50.0, 99.0, 99.9)
                .forEach(percentile -> System.out.print(all.getValueAtPercentile(percentile) / 1e3 + " "));
        System.out.println(idle);
        System.exit(0);
    }

    private static Consumer<Object> startRing(String wait, Consumer<Object> listener) {
        var context = Shop.start(false, "ringbuffer.rings.orders.consumer.wait-strategy=" + wait);
        context.getBean(Shop.Receiver.class).action = listener;
        Ring<Object> ring = context.getBean(Rings.class).get("orders", Object.class);
        return ring::offer;
    }

    private static void send(Consumer<Object> writer, int rate, int seconds) {
        long start = System.nanoTime();
        for (long event = 1; event <= (long) rate * seconds; event++) {
            long due = start + event * 1_000_000_000 / rate;
            while (System.nanoTime() - due < 0) {
                Thread.onSpinWait();
            }
            writer.accept(due);
        }
    }

    private static double idlePercent(String prefix) throws InterruptedException {
        Thread.sleep(100);
        long id = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith(prefix))
                .findFirst()
                .orElseThrow()
                .getId();
        long start = System.nanoTime();
        long before = ManagementFactory.getThreadMXBean().getThreadCpuTime(id);
        Thread.sleep(500);
        return 100.0
                * (ManagementFactory.getThreadMXBean().getThreadCpuTime(id) - before)
                / (System.nanoTime() - start);
    }
}
