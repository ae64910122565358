package dev.ringbuffer.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/**
 * One row of the table: our ring against the best of its peers.
 *
 * @param target the ratio that we aim for; 0 for a row that is only reported
 */
record Comparison(String title, double target, Trial ours, List<Trial> peers) {

    static final List<Comparison> PEERS = List.of(
            handOff("single producer", 1.0, 1, 1, "ring-spsc", "jctools-spsc-drain", "jctools-spsc-poll"),
            handOff("producer/consumer", 1.0, 1, 1, "ring-mpsc", "jctools-mpsc-drain", "jctools-mpsc-poll"),
            handOff("producer/consumer", 1.2, 2, 1, "ring-mpsc", "jctools-mpsc-drain", "jctools-mpsc-poll"),
            handOff("producer/consumer", 1.2, 4, 1, "ring-mpsc", "jctools-mpsc-drain", "jctools-mpsc-poll"),
            handOff(
                    "rejecting MPMC",
                    1.2,
                    2,
                    2,
                    "ring-mpmc",
                    "jctools-mpmc-drain",
                    "jctools-mpmc-poll",
                    "array-blocking-queue"),
            full("full overwrite, single producer", 1.0, 1, "ring-single"),
            full("full overwrite", 0, 1, "ring-overwrite"),
            full("full overwrite", 1.5, 2, "ring-overwrite"),
            full("full overwrite", 1.5, 4, "ring-overwrite"),
            full("full Hatring", 0, 1, "ring-hatring"),
            full("full Hatring", 1.5, 2, "ring-hatring"),
            full("full Hatring", 1.5, 4, "ring-hatring"),
            of(Records.class, "64-byte records", 1.0, 1, 1, "ring-kfifo", "agrona"),
            of(Records.class, "64-byte records", 1.0, 2, 1, "ring-kfifo", "agrona"),
            of(FullTrace.class, "full ftrace ring, 8 lanes", 1.5, 2, 0, "8-lanes", "1-lane"),
            alone(SpringPipeline.class, "`offer` to `@RingListener`", 2, "offer", "disruptor-4k", "disruptor-64k"),
            alone(SpringPipeline.class, "`@RingCapture` to `@RingListener`", 10, "capture", "async", "async-1-thread"),
            alone(SpringPipeline.class, "the same with a `payload`", 0.7, "capture-spel", "capture"));

    /** What does not fit the quarter of an hour that {@link #PEERS} may take, or has ourselves for a peer. */
    static final List<Comparison> COSTS = List.of(
            handOff("rejecting MPMC", 0, 1, 1, "ring-mpmc", "jctools-mpmc-drain", "jctools-mpmc-poll"),
            of(Records.class, "64-byte records, ftrace with 2 lanes", 0, 1, 1, "ring-ftrace", "agrona"),
            of(Records.class, "64-byte records, Logring", 0, 1, 1, "ring-logring", "agrona"),
            alone(RoundTrip.class, "capacity 2^20", 0, "1 of 2^20", "1 of 2^10"),
            alone(RoundTrip.class, "capacity 2^20 against the peer", 0, "1 of 2^20", "jctools 2^20"),
            alone(RoundTrip.class, "100 rings", 0, "100 of 2^10", "1 of 2^10"),
            alone(SpringPipeline.class, "scraped ten times a second", 0, "offer-scraped", "offer-web"));

    private static Comparison alone(Class<?> benchmark, String title, double target, String ours, String... peers) {
        Comparison comparison = of(benchmark, title, target, 1, 0, ours, peers);
        return new Comparison(title, target, comparison.ours, comparison.peers);
    }

    private static Comparison handOff(
            String title, double target, int writers, int readers, String ours, String... peers) {
        return of(HandOff.class, title, target, writers, readers, ours, peers);
    }

    private static Comparison full(String title, double target, int writers, String ours) {
        return of(FullOverwrite.class, title, target, writers, 0, ours, "synchronized-deque", "jctools-poll-offer");
    }

    private static Comparison of(
            Class<?> benchmark, String title, double target, int writers, int readers, String ours, String... peers) {
        String threads = readers > 0 ? writers + "×" + readers : writers == 1 ? "1 writer" : writers + " writers";
        return new Comparison(
                title + ", " + threads,
                target,
                new Trial(benchmark, ours, writers, readers),
                Stream.of(peers)
                        .map(peer -> new Trial(benchmark, peer, writers, readers))
                        .toList());
    }

    Stream<Trial> trials() {
        return Stream.concat(Stream.of(ours), peers.stream());
    }
}
