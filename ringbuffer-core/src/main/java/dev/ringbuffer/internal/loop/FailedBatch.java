package dev.ringbuffer.internal.loop;

import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One listener's batch after a failed call: which items are still open, and the fates of the others. Noting an outcome
 * allocates nothing, and any other method may be called again after it ran out of memory.
 */
final class FailedBatch {

    /** Told of the items that have their fates, while later ones are still tried alone. Must allocate nothing. */
    @FunctionalInterface
    interface Progress {
        Progress IGNORED = (fates, count) -> {};

        /** The first {@code count} fates are final. */
        void reached(Fate[] fates, int count);
    }

    /** How the open items are tried. */
    enum Course {
        TOGETHER,
        ALONE_ONCE,
        ALONE_WITH_RETRIES
    }

    private final List<Object> items;
    private final BiFunction<Object, Throwable, Fate> giveUp;
    private final Reporter reporter;
    private final Fate[] fates;

    /** The error of each item's latest try. Null once the item has its fate. */
    private final @Nullable Throwable[] errors;

    private final boolean[] hadLastTry;
    private Course course = Course.TOGETHER;
    private boolean anyWasAlone;

    FailedBatch(List<Object> items, Throwable outcome, Reporter reporter, BiFunction<Object, Throwable, Fate> giveUp) {
        this.reporter = reporter;
        this.items = items;
        this.giveUp = giveUp;
        this.fates = new Fate[items.size()];
        this.errors = new Throwable[items.size()];
        this.hadLastTry = new boolean[items.size()];
        Arrays.fill(fates, Fate.HANDLED);
        Arrays.fill(errors, outcome);
        note(outcome);
    }

    /** Takes the outcome of a call with the open items, which is null for a success. */
    void note(@Nullable Throwable outcome) {
        for (int index = 0, place = 0; index < errors.length; index++) {
            if (errors[index] != null) {
                note(index, place++, outcome);
            }
        }
    }

    private void note(int index, int place, @Nullable Throwable outcome) {
        if (outcome instanceof PartialFailure partial) {
            Throwable own = partial.errorOf(place);
            errors[index] = own;
            hadLastTry[index] = own != null && (partial.isIncurable(place) || reporter.isIncurable(own));
        } else {
            errors[index] = outcome;
        }
    }

    Course course() {
        return course;
    }

    /** Ends the tries of the whole. After an incurable error, the other items have not had theirs. */
    void split() {
        course = openIndexes().findAny().isPresent() && reporter.isIncurable(error())
                ? Course.ALONE_WITH_RETRIES
                : Course.ALONE_ONCE;
    }

    /** Gives up on the items that are incurable or have expired. Returns whether some stay open. */
    boolean keepHopeful() {
        openIndexes().filter(this::isHopeless).forEach(this::giveUp);
        return openIndexes().findAny().isPresent();
    }

    /** Whether all open items are. */
    boolean isHopeless() {
        return openIndexes().allMatch(this::isHopeless);
    }

    private boolean isHopeless(int index) {
        return hadLastTry[index] || Envelope.hasExpired(items.get(index));
    }

    boolean isOpen(int index) {
        return errors[index] != null;
    }

    Fate fateOf(int index) {
        return fates[index];
    }

    List<Object> open() {
        return openIndexes().mapToObj(items::get).toList();
    }

    /** That of the first open item. */
    Throwable error() {
        return Objects.requireNonNull(errors[openIndexes().findFirst().orElseThrow()]);
    }

    /**
     * Gives each open item one last try, which is told whether it is the first of these, and returns its error. Once
     * {@code skipped}, it gives up on them without.
     */
    void tryEachAlone(
            BiFunction<Object, Boolean, @Nullable Throwable> attempt, BooleanSupplier skipped, Progress progress) {
        openIndexes().forEach(index -> {
            if (!isHopeless(index) && !skipped.getAsBoolean()) {
                note(index, 0, attempt.apply(items.get(index), !anyWasAlone));
                hadLastTry[index] = true;
                anyWasAlone = true;
            }
            giveUp(index);
            progress.reached(fates, index + 1);
        });
    }

    /** As {@link #tryEachAlone}, where {@code serve} makes all tries and gives up by itself. */
    void serveEachAlone(BiFunction<Object, Boolean, Fate> serve, Progress progress) {
        openIndexes().forEach(index -> {
            if (!isHopeless(index)) {
                fates[index] = serve.apply(items.get(index), !anyWasAlone);
                errors[index] = null;
                anyWasAlone = true;
            }
            giveUp(index);
            progress.reached(fates, index + 1);
        });
    }

    /** Returns the fate of every item. */
    Fate[] giveUpOnTheRest() {
        openIndexes().forEach(this::giveUp);
        return fates;
    }

    private void giveUp(int index) {
        Throwable error = errors[index];
        if (error != null) {
            fates[index] = giveUp.apply(items.get(index), error);
            errors[index] = null;
        }
    }

    private IntStream openIndexes() {
        return IntStream.range(0, errors.length).filter(index -> errors[index] != null);
    }
}
