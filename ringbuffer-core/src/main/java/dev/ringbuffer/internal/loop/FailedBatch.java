package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One listener's batch after a failed call: which items are still open, and the fates of the others. */
final class FailedBatch {

    /** An item, by its place in the batch, with the error of its latest try. */
    private record Open(int index, Throwable error) {}

    private final List<Object> items;
    private final BiFunction<Object, Throwable, Fate> giveUp;
    private final List<Fate> fates;

    /** Null until the first call's outcome is known. */
    private @Nullable List<Open> open;

    FailedBatch(List<Object> items, BiFunction<Object, Throwable, Fate> giveUp) {
        this.items = items;
        this.giveUp = giveUp;
        this.fates = new ArrayList<>(Collections.nCopies(items.size(), Fate.HANDLED));
    }

    /** Takes the outcome of a call with the open items, which is null for a success. Returns whether some stay open. */
    boolean keepFailed(@Nullable Throwable outcome) {
        List<Open> called = open;
        List<Open> failed = new ArrayList<>();
        for (int place = 0; place < (called == null ? items : called).size(); place++) {
            note(called == null ? place : called.get(place).index, place, outcome, failed);
        }
        open = failed;
        return !failed.isEmpty();
    }

    private void note(int index, int place, @Nullable Throwable outcome, List<Open> failed) {
        Throwable error = outcome instanceof PartialFailure partial ? partial.errorOf(place) : outcome;
        if (error == null) {
            return;
        }
        if (outcome instanceof PartialFailure partial && partial.isIncurable(place)) {
            giveUp(new Open(index, error));
        } else {
            failed.add(new Open(index, error));
        }
    }

    /** Gives up on the items that have expired. Returns whether some stay open. */
    boolean keepWanted() {
        List<Open> wanted = new ArrayList<>();
        for (Open each : stillOpen()) {
            if (hasExpired(each)) {
                giveUp(each);
            } else {
                wanted.add(each);
            }
        }
        open = wanted;
        return !wanted.isEmpty();
    }

    /** Whether all open items have. */
    boolean hasExpired() {
        return stillOpen().stream().allMatch(this::hasExpired);
    }

    private boolean hasExpired(Open each) {
        return Envelope.hasExpired(items.get(each.index));
    }

    List<Object> open() {
        return stillOpen().stream().map(each -> items.get(each.index)).toList();
    }

    /** That of the first open item. */
    Throwable error() {
        return stillOpen().get(0).error;
    }

    /** Gives each open item one last try, which is told whether it is the first of these, and returns its error. */
    void tryEachAlone(BiFunction<Object, Boolean, @Nullable Throwable> attempt) {
        boolean first = true;
        for (Open each : stillOpen()) {
            List<Open> failed = new ArrayList<>();
            note(each.index, 0, hasExpired(each) ? each.error : attempt.apply(items.get(each.index), first), failed);
            failed.forEach(this::giveUp);
            first = false;
        }
        open = List.of();
    }

    /** Returns the fate of every item. */
    List<Fate> giveUpOnTheRest() {
        stillOpen().forEach(this::giveUp);
        return fates;
    }

    private void giveUp(Open each) {
        fates.set(each.index, giveUp.apply(items.get(each.index), each.error));
    }

    private List<Open> stillOpen() {
        return open == null ? List.of() : open;
    }
}
