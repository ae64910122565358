package dev.ringbuffer.drain;

import dev.ringbuffer.internal.loop.Reporter;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Passes what the loops report on to the failure handler and the timers, and shields the loops from what those throw. */
final class Reports implements Reporter {

    private final FailureHandler failures;
    private final List<LongConsumer> timers = new CopyOnWriteArrayList<>();
    private volatile DrainStats.@Nullable LastError lastError;

    Reports(FailureHandler failures) {
        this.failures = failures;
    }

    void timeBatches(LongConsumer timer) {
        timers.add(timer);
    }

    DrainStats.@Nullable LastError lastError() {
        return lastError;
    }

    @Override
    public void batchDone(long nanos) {
        shielded(() -> timers.forEach(timer -> timer.accept(nanos)));
    }

    @Override
    public void callFailed(String listener, Throwable error) {
        lastError = new DrainStats.LastError(listener, error.getClass().getName(), Instant.now());
    }

    @Override
    public void retrying(String listener, Throwable error) {
        shielded(() -> failures.retrying(listener, error));
    }

    @Override
    public boolean gaveUp(String listener, Object event, Throwable error) {
        try {
            failures.gaveUp(listener, error);
            return failures.deadLetter(listener, event, error);
        } catch (Throwable e) {
            return false;
        }
    }

    @Override
    public void abandoned(List<Object> events) {
        shielded(() -> failures.abandoned(events));
    }

    @Override
    public void loopDied(Throwable error) {
        shielded(() -> failures.loopDied(error));
    }

    private static void shielded(Runnable observer) {
        try {
            observer.run();
        } catch (Throwable e) {
            // A broken timer or log is no reason to stop delivering events.
        }
    }
}
