package dev.ringbuffer.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;
import org.openjdk.jmh.runner.RunnerException;
import org.slf4j.LoggerFactory;

/** From a caller, through a file, to a reader. A trial fails unless every event that was written comes out. */
@State(Scope.Benchmark)
public class FilePipeline {

    /**
     * One writer. The first reports the rate for all, by a clock of its own: JMH's leaves out the time in which writers
     * wait for each other to start and stop, which is long where one can starve.
     */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Caller {
        private FileQueue queue;
        private FileQueue.Writer writer;
        private boolean reports;
        private long written;
        private long deliveredBefore;
        private long start;

        @Setup(Level.Iteration)
        public void reset(FilePipeline pipeline, ThreadParams thread) throws Exception {
            if (writer == null) {
                queue = pipeline.queue;
                writer = queue.writer();
                pipeline.callers.add(this);
            }
            reports = thread.getThreadIndex() == 0;
            deliveredBefore = queue.delivered();
            start = System.nanoTime();
        }

        public double deliveredPerSecond() {
            return reports ? (queue.delivered() - deliveredBefore) * 1e9 / (System.nanoTime() - start) : 0;
        }
    }

    /** The others are in {@link JournalQueue}, {@link Chronicles} and {@link Sqlites}. */
    @Param({"file-bytes", "file-json", "file-bytes-always", "sqlite-shared"})
    public String contender;

    private final List<Caller> callers = new CopyOnWriteArrayList<>();
    private Scratch scratch;
    private FileQueue queue;
    private boolean json;

    @Setup
    public void setUp() throws Exception {
        // Outside Spring, Logback would print everything.
        ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT")).setLevel(ch.qos.logback.classic.Level.WARN);
        List<String> form = List.of(contender.split("-", -1));
        json = form.contains("json");
        scratch = Scratch.create();
        try {
            queue = switch (form.get(0)) {
                case "file" -> new JournalQueue(form, scratch.directory());
                case "chronicle" -> new Chronicles(form, scratch.directory());
                case "sqlite" -> new Sqlites(form, scratch.directory());
                default -> throw new IllegalArgumentException(contender);
            };
        } catch (Exception | Error e) {
            scratch.close();
            throw e;
        }
        Events.tenure();
    }

    @TearDown
    public void tearDown() throws Exception {
        try (Scratch unused = scratch;
                FileQueue closing = queue) {
            closing.verify(
                    callers.stream().mapToLong(caller -> caller.written).sum(),
                    callers.stream()
                            .mapToLong(caller -> caller.written * (caller.written + 1) / 2)
                            .sum());
        }
    }

    @Benchmark
    public void run(Caller caller) throws Exception {
        long id = ++caller.written;
        caller.writer.write(json ? Payloads.payment(id) : Payloads.bytes(id));
    }

    /** Runs one trial. Arguments: the contender, the number of writers, and any options for its JVM. */
    public static void main(String[] args) throws RunnerException {
        Trial trial = new Trial(FilePipeline.class, args[0], Integer.parseInt(args[1]), 0);
        Trial.Outcome outcome = trial.run(List.of(args).subList(2, args.length));
        System.out.printf(
                Locale.ROOT,
                "%s %dx0 %s M/s, %.1f bytes an event%n",
                trial.contender(),
                trial.writers(),
                Row.rate(outcome.rate()),
                outcome.bytes());
    }
}
