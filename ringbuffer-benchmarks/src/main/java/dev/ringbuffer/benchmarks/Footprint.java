package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The heap of empty rings, and what the starter adds to start-up. */
final class Footprint {

    private Footprint() {}

    static String heap() {
        StringBuilder table = new StringBuilder("| empty ring | bytes at 2^16 | bytes at 2^20 |\n|---|--:|--:|\n");
        Map<String, IntFunction<NamedRing>> rings = new LinkedHashMap<>();
        rings.put(
                "producer/consumer, by capacity",
                size -> Ring.builder("r").capacity(size).build());
        rings.put(
                "rejecting MPMC, by capacity",
                size -> Ring.builder("r").mode(Mode.MPMC).capacity(size).build());
        rings.put(
                "overwrite, by capacity",
                size -> Ring.builder("r").mode(Mode.OVERWRITE).capacity(size).build());
        rings.put(
                "request, by capacity",
                size -> RequestRing.builder("r").capacity(size).build());
        rings.put(
                "kfifo, by memory",
                size -> RecordRing.builder("r").maxLength(200).memory(size).build());
        rings.put(
                "ftrace with 4 lanes, by memory",
                size -> RecordRing.builder("r")
                        .maxLength(200)
                        .mode(Mode.OVERWRITE)
                        .lanes(4)
                        .memory(size)
                        .build());
        rings.put(
                "Logring, by memory",
                size -> RecordRing.builder("r")
                        .maxLength(200)
                        .mode(Mode.MPMC)
                        .memory(size)
                        .build());
        rings.forEach((name, ring) -> table.append(String.format(
                Locale.ROOT,
                "| %s | %,d | %,d |\n",
                name,
                retained(() -> ring.apply(1 << 16)),
                retained(() -> ring.apply(1 << 20)))));
        return table.toString();
    }

    /** By the JVM's histogram of live objects, which unlike its used heap leaves out the slack of G1's regions. */
    private static long retained(Supplier<NamedRing> factory) {
        factory.get().close(); // loads the classes
        long before = liveBytes();
        List<NamedRing> rings = Stream.generate(factory).limit(50).toList();
        return (liveBytes() - before) / rings.size();
    }

    static long liveBytes() {
        try {
            String histogram = (String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new javax.management.ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "gcClassHistogram",
                            new Object[] {null},
                            new String[] {String[].class.getName()});
            return Long.parseLong(histogram.strip().replaceAll("(?s).*\\s", ""));
        } catch (javax.management.JMException e) {
            throw new IllegalStateException(e);
        }
    }

    /** How much of the memory of a ring that has just filled up is records' own bytes. */
    static String payload() {
        StringBuilder table = new StringBuilder(
                "| 4 MB, `max-length` 1 KB | 16-byte records | 64-byte | 1 KB |\n|---|--:|--:|--:|\n");
        Map<String, RecordRing.Builder> designs = new LinkedHashMap<>();
        designs.put("kfifo", RecordRing.builder("r"));
        designs.put("ftrace", RecordRing.builder("r").mode(Mode.OVERWRITE));
        designs.put("Logring", RecordRing.builder("r").mode(Mode.MPMC));
        designs.forEach((name, builder) -> table.append(IntStream.of(16, 64, 1024)
                .mapToObj(length -> {
                    RecordRing ring = builder.memory(Records.MEMORY).build();
                    while (ring.stats().lost() == 0) {
                        ring.write(new byte[length]);
                    }
                    return Math.round(100.0 * ring.stats().size() * length / Records.MEMORY) + "%";
                })
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |\n"))));
        return table.toString();
    }

    static String startUp(int rounds) throws IOException, InterruptedException {
        Map<Boolean, double[]> millis = Map.of(true, new double[rounds], false, new double[rounds]);
        for (int round = 0; round < rounds; round++) {
            for (boolean enabled : List.of(round % 2 == 0, round % 2 != 0)) {
                millis.get(enabled)[round] =
                        Double.parseDouble(Jvms.run(List.of(), Shop.class, "ringbuffer.enabled=" + enabled));
            }
        }
        return String.format(
                Locale.ROOT,
                "Start-up of a web application with Actuator, median of %d: %.0f ms with the starter, %.0f ms with it disabled.\n",
                rounds,
                Row.median(millis.get(true)),
                Row.median(millis.get(false)));
    }
}
