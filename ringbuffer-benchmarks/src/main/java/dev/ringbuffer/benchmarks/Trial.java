package dev.ringbuffer.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One contender in one benchmark, run in a fresh JVM.
 *
 * @param readers 0 if the benchmark has writers only
 */
record Trial(Class<?> benchmark, String contender, int writers, int readers) {

    /**
     * What a fork measured.
     *
     * @param rate millions of events a second
     * @param bytes allocated for each event
     * @param rejected the share of the events that a full ring refused; 0 where that is not counted
     */
    record Outcome(double rate, double bytes, double rejected) {}

    static final List<String> JVM = List.of(
            "-Xms1g",
            "-Xmx1g",
            "-XX:+UseG1GC",
            "-XX:+AlwaysPreTouch",
            "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED");

    Outcome run() throws RunnerException {
        return run(List.of());
    }

    /** With more options for the JVM, such as a profiler. */
    Outcome run(List<String> more) throws RunnerException {
        List<String> jvm = new ArrayList<>(JVM);
        if (contender.startsWith("chronicle")) {
            jvm.addAll(Chronicles.JVM);
        }
        jvm.addAll(more);
        boolean file = benchmark == FilePipeline.class; // is measured over several syncs
        boolean pipeline = benchmark == Pipeline.class;
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getName() + ".run$")
                .param("contender", contender)
                .forks(1)
                .jvmArgs(jvm.toArray(String[]::new))
                .warmupIterations(2)
                .warmupTime(TimeValue.milliseconds(warmUpMillis()))
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(file ? 3000 : pipeline ? 1000 : 700))
                .timeUnit(TimeUnit.MICROSECONDS)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .threads(writers + readers);
        if (readers > 0) {
            options.threadGroups(readers, writers); // in the alphabetical order of the methods: read, write
        }

        RunResult result = new Runner(options.build()).runSingle();
        Result<?> delivered = result.getSecondaryResults().get("delivered");
        double calls = result.getPrimaryResult().getScore();
        Result<?> perSecond = result.getSecondaryResults().get("deliveredPerSecond");
        double rate = perSecond != null ? perSecond.getScore() / 1e6 : delivered != null ? delivered.getScore() : calls;
        Result<?> rejected = result.getSecondaryResults().get("rejected");
        return new Outcome(
                rate,
                result.getSecondaryResults().get("gc.alloc.rate.norm").getScore() * calls / rate,
                rejected == null ? 0 : rejected.getScore() / calls);
    }

    /** Spring is much more code to compile, and Jackson more again. */
    private int warmUpMillis() {
        if (benchmark == FilePipeline.class) {
            return contender.contains("json") ? 8000 : 3000;
        }
        if (benchmark == Pipeline.class) {
            return Pipeline.needsSpring(contender) ? 2200 : 500;
        }
        return 1000;
    }
}
