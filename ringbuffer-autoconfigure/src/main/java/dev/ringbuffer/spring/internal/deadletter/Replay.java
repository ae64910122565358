package dev.ringbuffer.spring.internal.deadletter;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Loan;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.journal.DecodingException;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.StoredError;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One request to hand dead letters back to the listeners that gave them up. A letter is judged while it is still in its
 * ring, and counts as consumed there. If its listener's loops end before it is finished, it is written there anew. A
 * ring in a file keeps it instead, unfinished, until it is handled or is a new letter.
 */
public final class Replay {

    /**
     * How it ended.
     *
     * @param replayed the letters that were handed over
     * @param stopped why the next one could not be, in a sentence that quotes no event; null if none was in the way
     */
    public record Result(int replayed, @Nullable String stopped) {}

    private static final Log log = LogFactory.getLog(Replay.class);

    private final RingRegistry registry;
    private final ManagedRing letters;
    private final long capacity;

    /** A file may have more letters than the heap can hold. */
    private final long mostAtOnce;

    private @Nullable String stopped;

    private Replay(RingRegistry registry, ManagedRing letters) {
        this.registry = registry;
        this.letters = letters;
        RingStats stats = letters.ring().stats();
        long bytesEach = letters.file().map(Stored::unfinishedBytes).orElse(0L) / Math.max(1, stats.size());
        this.capacity = stats.capacity();
        this.mostAtOnce = bytesEach == 0 ? capacity : Math.min(capacity, Math.max(1, Hand.MAX_BYTES_ASIDE / bytesEach));
    }

    /**
     * Hands over up to {@code limit} of the letters that are there now, oldest first.
     *
     * @throws IllegalArgumentException if this is no dead-letter ring, or the limit is negative
     */
    public static Result run(RingRegistry registry, ManagedRing letters, int limit) {
        if (limit < 0) {
            throw new IllegalArgumentException("limit must not be negative");
        }
        if (!letters.holdsDeadLetters()) {
            throw new IllegalArgumentException(
                    "Ring '%s' is no ring's consumer.dead-letter. The dead-letter rings are %s"
                            .formatted(
                                    letters.name(),
                                    registry.all().stream()
                                            .filter(ManagedRing::holdsDeadLetters)
                                            .map(ManagedRing::name)
                                            .toList()));
        }
        Oldest oldest = letters.oldest()
                .orElseThrow(() -> new IllegalArgumentException(
                        "Ring '%s' cannot be replayed, since it did not come from a builder, or has no group 'default'"
                                .formatted(letters.name())));
        Result result = new Replay(registry, letters).run(oldest, limit);
        if (result.stopped != null) {
            log.warn("Ring '%s': replay stopped after %s letters. %s"
                    .formatted(letters.name(), result.replayed, result.stopped));
        } else if (result.replayed > 0) {
            log.info("Ring '%s': %s letters were handed over for replay".formatted(letters.name(), result.replayed));
        }
        return result;
    }

    private Result run(Oldest oldest, int limit) {
        BooleanSupplier allGone = letters.mark(); // a letter that fails again comes after it
        long most = Math.min(limit, letters.ring().stats().size());
        int replayed = 0;
        Deque<Loan> returned = new ArrayDeque<>(oldest.lendReturned());
        try {
            while (replayed < most) {
                Loan loan = returned.isEmpty()
                        ? oldest.lendIf(next -> mayTake(next, allGone))
                        : mayTake(returned.element().event(), () -> false) ? returned.remove() : null;
                if (loan == null || !handOver(loan)) {
                    break;
                }
                replayed++;
            }
        } finally {
            returned.forEach(Loan::giveBack);
        }
        return new Result(replayed, stopped);
    }

    private boolean mayTake(Object next, BooleanSupplier allGone) {
        boolean isNew = allGone.getAsBoolean();
        stopAt(isNew ? null : obstacleOf(next));
        return !isNew && stopped == null;
    }

    private void stopAt(@Nullable String obstacle) {
        stopped = obstacle == null
                ? null
                : ("The oldest letter stays: " + obstacle + ". Skip discards it.").replaceAll("\\p{Cntrl}", " ");
    }

    private @Nullable String obstacleOf(Object next) {
        if (!(next instanceof FailedEvent letter)) {
            return "it is a " + next.getClass().getTypeName() + ", and no FailedEvent";
        }
        ManagedRing source = registry.find(letter.ring());
        if (source == null || source.groups().all().isEmpty()) {
            return "its ring '%s' is gone".formatted(letter.ring());
        }
        if (source.kind().whyNoReplay() != null) {
            return "it is from '%s', %s".formatted(source.name(), source.kind().whyNoReplay());
        }
        if (source.conflates()) {
            return "it is from '%s', a conflating ring, and may be stale".formatted(source.name());
        }
        if (letter.listener().equals("(none)")) {
            return "no listener had it, since none fitted or its key could not be computed";
        }
        if (StoredError.classNameOf(letter.error()).equals(DecodingException.class.getName())
                && letter.event() instanceof byte[]) {
            return "its event could not be decoded";
        }
        if (letter.listener().matches("listen#\\d+")) { // numbered as they come
            return "its listener is unnamed (%s), and so cannot be found again".formatted(letter.listener());
        }
        Group group = groupOf(source, letter);
        String why = group.drainer().whyNoReplay(letter.listener(), letter.event());
        if (why == null && DeadLetters.targetOf(group.settings()) == null) {
            why = "has no dead-letter ring, should it fail again";
        } else if (why == null && group.drainer().replaying() >= mostAtOnce) {
            why = "has yet to finish earlier replays"; // which would otherwise pile up without a bound
        }
        return why == null ? null : "its listener %s of ring '%s' %s".formatted(letter.listener(), source.name(), why);
    }

    /** If its listener is gone, any group will say so. */
    private static Group groupOf(ManagedRing source, FailedEvent letter) {
        return source.groups().all().stream()
                .filter(group -> group.drainer().hasListener(letter.listener()))
                .findFirst()
                .orElseGet(() -> source.groups().all().get(0));
    }

    /** The letter has left its ring. A listener that was paused just now still gets it, once it is resumed. */
    private boolean handOver(Loan loan) {
        FailedEvent letter = (FailedEvent) loan.event();
        boolean handed = false;
        try {
            ManagedRing source = registry.find(letter.ring());
            if (source != null) {
                Group group = groupOf(source, letter);
                ManagedRing target = registry.get(
                        Objects.requireNonNullElse(DeadLetters.targetOf(group.settings()), letters.name()));
                handed = group.drainer()
                        .replay(
                                letter.listener(),
                                letter.event(),
                                () -> giveBack(loan),
                                safe -> end(loan, safe, target));
            }
        } finally {
            if (!handed) {
                giveBack(loan);
                stopped = "A listener stopped just as it was to get a letter, which is back in its ring.";
            }
        }
        return handed;
    }

    /** A new letter may have found no room in {@code target}, since a file still has the old one. */
    private static void end(Loan loan, boolean safe, ManagedRing target) {
        if (!safe && loan.giveBack()) {
            return;
        }
        loan.finish();
        if (!safe && target.file().isPresent()) {
            target.countRejected();
        }
    }

    private void giveBack(Loan loan) {
        if (loan.giveBack()) {
            return;
        }
        FailedEvent letter = (FailedEvent) loan.event();
        boolean full = letters.ring().stats().size() >= capacity; // overwriting would cost a letter that no dump has
        if (full) {
            letters.countRejected();
        }
        if (full
                || !DeadLetters.post(
                        letters, letter.ring(), letter.listener(), letter.event(), letter.error(), false)) {
            letters.defaultGroup().abandon(List.of(letter));
        }
    }
}
