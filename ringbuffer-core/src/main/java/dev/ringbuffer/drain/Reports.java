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
        for (int i = 0; i < timers.size(); i++) {
            try {
                timers.get(i).accept(nanos);
            } catch (Throwable e) {
                // A broken timer is no reason to stop delivering events.
            }
        }
    }

    @Override
    public void callFailed(String listener, Throwable error) {
        try {
            lastError = new DrainStats.LastError(listener, error.getClass().getName(), Instant.now());
        } catch (VirtualMachineError e) {
            // Without memory, the error before stays the last one.
        }
    }

    @Override
    public boolean isIncurable(Throwable error) {
        try {
            return failures.isIncurable(error);
        } catch (Throwable e) {
            return false;
        }
    }

    @Override
    public boolean lettersAreBlocked() {
        try {
            return failures.lettersAreBlocked();
        } catch (Throwable e) {
            return true; // it is asked again
        }
    }

    @Override
    public void retrying(String listener, Throwable error) {
        try {
            failures.retrying(listener, error);
        } catch (Throwable e) {
            // A broken log is no reason to stop delivering events.
        }
    }

    @Override
    public boolean gaveUp(String listener, Object event, Throwable error, boolean replayed) {
        try {
            failures.gaveUp(listener, error);
            return replayed
                    ? failures.deadLetterAgain(listener, event, error)
                    : failures.deadLetter(listener, event, error);
        } catch (Throwable e) {
            return false;
        }
    }

    @Override
    public void abandoned(List<Object> events) {
        try {
            failures.abandoned(events);
        } catch (Throwable e) {
            // They are counted, and the other loops have yet to be ended.
        }
    }

    @Override
    public boolean loopDied(Throwable error) {
        try {
            failures.loopDied(error);
            return true;
        } catch (Throwable e) {
            return !(e instanceof VirtualMachineError); // only then may another try help
        }
    }
}
