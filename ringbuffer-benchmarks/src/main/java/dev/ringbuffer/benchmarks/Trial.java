package dev.ringbuffer.benchmarks;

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
        boolean pipeline = benchmark == Pipeline.class;
        boolean spring = pipeline && Pipeline.needsSpring(contender); // much more code to compile
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getName() + ".run$")
                .param("contender", contender)
                .forks(1)
                .jvmArgs(JVM.toArray(String[]::new))
                .warmupIterations(2)
                .warmupTime(TimeValue.milliseconds(spring ? 2200 : pipeline ? 500 : 300))
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(pipeline ? 1000 : 700))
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
        double rate = delivered == null ? calls : delivered.getScore();
        Result<?> rejected = result.getSecondaryResults().get("rejected");
        return new Outcome(
                rate,
                result.getSecondaryResults().get("gc.alloc.rate.norm").getScore() * calls / rate,
                rejected == null ? 0 : rejected.getScore() / calls);
    }
}
