package dev.ringbuffer.benchmarks;

import java.util.List;
import java.util.stream.Stream;

/** One row of the table: ours against the best of its peers. */
record Comparison(String title, Trial ours, List<Trial> peers) {

    private static final String[] MPSC = {"jctools-mpsc-drain", "jctools-mpsc-poll"};
    private static final String[] MPSC_BACKING_OFF = {"jctools-backoff-drain", "jctools-backoff-poll"};
    private static final String[] MPSC_XADD = {"jctools-xadd-drain", "jctools-xadd-poll"};
    private static final String[] DISRUPTOR = Disruptors.fastForms("multi");
    private static final String[] DISRUPTOR_SINGLE = Disruptors.fastForms("single");
    private static final String[] DISRUPTOR_TWICE =
            Stream.of(DISRUPTOR).map(form -> form + "-twice").toArray(String[]::new);
    private static final String[] ASYNC = {"async", "async-1-thread"};

    /** From a caller to a listener. */
    static final List<Comparison> LISTENERS = List.of(
            pipeline("`offer` to a listener, 1 writer", 1, "offer", DISRUPTOR),
            pipeline("`offer` to a listener, 2 writers", 2, "offer", DISRUPTOR),
            pipeline("`offer` to a `List` listener", 1, "offer-list", DISRUPTOR),
            pipeline("`offer`, against one-producer Disruptor", 1, "offer", DISRUPTOR_SINGLE),
            pipeline("the same on a single-producer ring", 1, "offer-single", DISRUPTOR_SINGLE),
            pipeline("`offer` to two competing loops", 1, "offer-competing", "pool-array", "pool-linked"),
            pipeline(
                    "`offer` to two loops, 1,024 keys in order",
                    1,
                    "offer-keyed",
                    "pool-hashed-array",
                    "pool-hashed-linked"),
            pipeline("`@RingCapture` to a listener", 1, "capture", ASYNC),
            pipeline("the same with a `payload`", 1, "capture-spel", ASYNC),
            pipeline("`@RingEvent` to a listener", 1, "event", ASYNC));

    static final List<Comparison> JOURNALS = List.of(
            pipeline("two groups, 1 writer", 1, "offer-twice", DISRUPTOR_TWICE),
            pipeline("two groups, 2 writers", 2, "offer-twice", DISRUPTOR_TWICE),
            pipeline("two groups on 65,536 slots, 1 writer", 1, "offer-64k-twice", DISRUPTOR_TWICE),
            pipeline("two groups on 65,536 slots, 2 writers", 2, "offer-64k-twice", DISRUPTOR_TWICE),
            pipeline("one group against a plain ring, 1 writer", 1, "offer-journal", "offer"),
            pipeline("one group against a plain ring, 2 writers", 2, "offer-journal", "offer"),
            of(JournalRead.class, "`read` from 2^20 slots against 2^10", 1, 0, "2^20", "2^10"));

    /** A journal in a file. */
    static final List<Comparison> FILES = List.of(
            file("64 bytes through a file", 1, "file-bytes", Chronicles.fastForms("bytes", 1)),
            file("64 bytes through a file", 2, "file-bytes", Chronicles.fastForms("bytes", 2)),
            file("JSON through a file", 1, "file-json", Chronicles.fastForms("json", 1)),
            file("JSON through a file", 2, "file-json", Chronicles.fastForms("json", 2)),
            file("`sync: always`", 1, "file-bytes-always", "sqlite-shared", "sqlite-exclusive"),
            file("`sync: always`", 16, "file-bytes-always", "sqlite-shared", "sqlite-exclusive", "sqlite-each"));

    /** The rings alone. */
    static final List<Comparison> RINGS = List.of(
            handOff("single producer", 1, 1, "ring-spsc", "jctools-spsc-drain", "jctools-spsc-poll"),
            handOff("producer/consumer", 1, 1, "ring-mpsc", MPSC),
            handOff("producer/consumer", 2, 1, "ring-mpsc", MPSC),
            handOff("producer/consumer", 4, 1, "ring-mpsc", MPSC),
            handOff("against JCTools with our back-off", 2, 1, "ring-mpsc", MPSC_BACKING_OFF),
            handOff("against JCTools with our back-off", 4, 1, "ring-mpsc", MPSC_BACKING_OFF),
            handOff("against JCTools' XADD queue", 2, 1, "ring-mpsc", MPSC_XADD),
            handOff("against JCTools' XADD queue", 4, 1, "ring-mpsc", MPSC_XADD),
            handOff(
                    "rejecting MPMC",
                    2,
                    2,
                    "ring-mpmc",
                    "jctools-mpmc-drain",
                    "jctools-mpmc-poll",
                    "jctools-mpmc-xadd-drain",
                    "array-blocking-queue"),
            full("full overwrite, single producer", 1, "ring-single"),
            full("full overwrite", 1, "ring-overwrite"),
            full("full overwrite", 2, "ring-overwrite"),
            full("full overwrite", 4, "ring-overwrite"),
            full("full Hatring", 1, "ring-hatring"),
            full("full Hatring", 2, "ring-hatring"),
            full("full Hatring", 4, "ring-hatring"),
            withThreads(Records.class, "64-byte records", 1, 1, "ring-kfifo", "agrona"),
            withThreads(Records.class, "64-byte records", 2, 1, "ring-kfifo", "agrona"),
            withThreads(Records.class, "records, ftrace with 2 lanes", 1, 1, "ring-ftrace", "agrona"),
            withThreads(Records.class, "records, ftrace with 2 lanes", 2, 1, "ring-ftrace", "agrona"),
            withThreads(Records.class, "records, Logring", 1, 1, "ring-logring", "agrona"),
            withThreads(Records.class, "records, Logring", 2, 1, "ring-logring", "agrona"),
            withThreads(FullTrace.class, "full ftrace ring, 8 lanes", 2, 0, "8-lanes", "1-lane"));

    /** What is of less interest, or has ourselves for a peer. */
    static final List<Comparison> COSTS = List.of(
            handOff("rejecting MPMC", 1, 1, "ring-mpmc", "jctools-mpmc-drain", "jctools-mpmc-poll"),
            of(RoundTrip.class, "capacity 2^20", 1, 0, "1 of 2^20", "1 of 2^10"),
            of(RoundTrip.class, "capacity 2^20 against the peer", 1, 0, "1 of 2^20", "jctools 2^20"),
            of(RoundTrip.class, "100 rings", 1, 0, "100 of 2^10", "1 of 2^10"),
            pipeline("scraped ten times a second", 1, "web-scraped", "web"));

    private static Comparison pipeline(String title, int writers, String ours, String... peers) {
        return of(Pipeline.class, title, writers, 0, ours, peers);
    }

    private static Comparison file(String title, int writers, String ours, String... peers) {
        return withThreads(FilePipeline.class, title, writers, 0, ours, peers);
    }

    private static Comparison handOff(String title, int writers, int readers, String ours, String... peers) {
        return withThreads(HandOff.class, title, writers, readers, ours, peers);
    }

    private static Comparison full(String title, int writers, String ours) {
        return withThreads(FullOverwrite.class, title, writers, 0, ours, "synchronized-deque", "jctools-poll-offer");
    }

    private static Comparison withThreads(
            Class<?> benchmark, String title, int writers, int readers, String ours, String... peers) {
        String threads = readers > 0 ? writers + "×" + readers : writers == 1 ? "1 writer" : writers + " writers";
        return of(benchmark, title + ", " + threads, writers, readers, ours, peers);
    }

    private static Comparison of(
            Class<?> benchmark, String title, int writers, int readers, String ours, String... peers) {
        return new Comparison(
                title,
                new Trial(benchmark, ours, writers, readers),
                Stream.of(peers)
                        .map(peer -> new Trial(benchmark, peer, writers, readers))
                        .toList());
    }

    Stream<Trial> trials() {
        return Stream.concat(Stream.of(ours), peers.stream());
    }
}
