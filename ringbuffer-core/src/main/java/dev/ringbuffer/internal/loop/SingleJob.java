package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event for the listeners of a stage in turn, or alone for a batch listener. It ends early after a listener that had
 * to be retried, so that each call has a job, and tries, of its own.
 */
final class SingleJob extends Job {

    private final Pending event;
    private final @Nullable Throwable keyError;
    private final boolean mayRetry;
    private final Receiver[] receivers;
    private int next;
    private boolean anyTook;

    /** Of the latest try of the listener that is next. */
    private @Nullable Throwable error;

    SingleJob(Plan plan, Line line, Pending event) {
        super(plan, line.stage);
        this.event = event;
        this.keyError = line.keyError;
        this.mayRetry = line.course != FailedBatch.Course.ALONE_ONCE;
        this.receivers = plan.lineup.stage(stage);
        this.next = line.receiver;
        this.anyTook = next > 0 || event.alone;
    }

    @Override
    boolean run(Loop loop) {
        if (keyError != null) {
            event.fate = loop.calls.keyless(event.item, keyError);
            next = receivers.length;
        } else if (error == null && dropIfExpired(event)) {
            next = receivers.length;
        } else {
            return serve(loop);
        }
        return true;
    }

    private boolean serve(Loop loop) {
        while (next < receivers.length) {
            if (receivers[next].takes(Envelope.open(event.item))) {
                anyTook = true;
                if (!call(loop, receivers[next])) {
                    return false;
                }
            }
            next++;
            if (isRetrying) {
                break;
            }
        }
        if (!anyTook) {
            passOver(loop, event);
        }
        return true;
    }

    private boolean call(Loop loop, Receiver receiver) {
        if (error == null || (isPausing() && !skipped && !Envelope.hasExpired(event.item))) {
            if (isPausing() && mustStillWait(loop)) {
                return false;
            }
            error = receiver.batched
                    ? loop.calls.tryBatch(receiver, List.of(event.item), 0)
                    : loop.calls.trySingle(receiver, event.item);
        }
        endPause();
        if (error != null) {
            Throwable own = error instanceof PartialFailure partial ? partial.first() : error;
            boolean hopeless = Envelope.hasExpired(event.item)
                    || (error instanceof PartialFailure partial && partial.isIncurable(0));
            if (mayRetry && !hopeless && pauseAfter(loop, receiver, own)) {
                return false;
            }
            hadLastTry = isRetrying && !isHeld();
            event.fate = event.fate.orWorse(loop.calls.giveUp(receiver, event.item, own));
            error = null;
        }
        return true;
    }

    @Override
    void giveUp(Loop loop, Throwable error) {
        super.giveUp(loop, error);
        next = receivers.length;
    }

    @Override
    int size() {
        return 1;
    }

    @Override
    Pending event(int index) {
        return event;
    }

    @Override
    void leave(Line line) {
        line.receiver = next;
        event.alone = false;
    }
}
