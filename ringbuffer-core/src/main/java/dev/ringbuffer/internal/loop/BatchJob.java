package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rounds of some keys for one batch listener. If it is split, each key goes on by itself. */
final class BatchJob extends Job {

    private final Receiver receiver;
    private final Pending[] events;
    private int size;

    /** Those that the listener gets. Null until they are picked. */
    private @Nullable List<Pending> picked;

    private List<Object> items = List.of();
    private int passedOver;
    private long lostBefore;
    private boolean tried;
    private @Nullable Throwable firstError;
    private @Nullable FailedBatch failed;

    /** Of the loop that runs it now. */
    private @Nullable Calls calls;

    private FailedBatch.Course course = FailedBatch.Course.ALONE_ONCE;

    BatchJob(Plan plan, int stage, int room) {
        super(plan, stage);
        this.receiver = plan.lineup.stage(stage)[0];
        this.events = new Pending[room];
    }

    int room() {
        return events.length - size;
    }

    /** Adds the line's round. */
    void add(Line line) {
        for (Pending event = line.first; event != null && event.started; event = event.nextOfKey) {
            events[size++] = event;
        }
    }

    @Override
    boolean run(Loop loop) {
        List<Pending> taken = picked != null ? picked : pick(loop);
        if (!tried && !items.isEmpty()) {
            firstError = loop.calls.tryBatch(receiver, items, lostBefore);
            tried = true;
        }
        if (firstError != null && !again(loop, taken, firstError)) {
            return false;
        }
        for (; taken.size() < size && passedOver < size; passedOver++) {
            passOver(loop, events[passedOver]);
        }
        return true;
    }

    private List<Pending> pick(Loop loop) {
        List<Pending> taken = new ArrayList<>(size);
        List<Object> theirItems = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            if (receiver.takes(Envelope.open(events[i].item)) && !dropIfExpired(events[i])) {
                taken.add(events[i]);
                theirItems.add(events[i].item);
            }
        }
        lostBefore = taken.isEmpty() ? 0 : receiver.lostSinceLastBatch(loop.feed.missed());
        items = theirItems;
        picked = taken;
        return taken;
    }

    private boolean again(Loop loop, List<Pending> taken, Throwable first) {
        calls = loop.calls;
        if (failed == null) {
            failed = new FailedBatch(
                    items,
                    first,
                    loop.reporter,
                    (item, error) -> Objects.requireNonNull(calls).giveUp(receiver, item, error));
        }
        FailedBatch batch = failed;
        if (isPausing() && !skipped && batch.keepHopeful()) {
            if (mustStillWait(loop)) {
                return false;
            }
            batch.note(loop.calls.tryBatch(receiver, batch.open(), lostBefore));
        }
        endPause();
        if (batch.keepHopeful() && pauseAfter(loop, receiver, batch.error())) {
            return false;
        }
        hadLastTry = !isHeld();
        if (loop.policy.retries().splitOnFailure() && items.size() > 1) {
            batch.split();
            course = batch.course();
        } else {
            batch.giveUpOnTheRest();
        }
        for (int i = 0; i < taken.size(); i++) {
            taken.get(i).alone = batch.isOpen(i);
            taken.get(i).fate = taken.get(i).fate.orWorse(batch.fateOf(i));
        }
        firstError = null;
        return true;
    }

    @Override
    int size() {
        return size;
    }

    @Override
    Pending event(int index) {
        return events[index];
    }

    /** Unless the batch was split, no event is to be tried alone, and the line passes them all. */
    @Override
    void leave(Line line) {
        line.course = course;
    }
}
