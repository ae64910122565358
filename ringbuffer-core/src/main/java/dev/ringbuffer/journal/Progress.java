package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Hold;
import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * How far one group has come: what it has taken, and before which position it has finished everything.
 *
 * <p><b>Invariant.</b> Each hand with unfinished events has a span in a list, which is in the order of taking. The
 * finished position is in the first span, or without one is the taken position. Only the lock's holder changes the
 * list, and without the lock only the first span's owner moves the finished position, within its span.
 *
 * <p>The lock is this object's monitor, which neither a full heap nor a full stack can leave held. No writer touches it,
 * and nothing waits or calls the application under it.
 */
final class Progress {

    /** The unfinished events of one hand. Those of a later take may lie beyond another hand's. */
    private final class Span implements Hold {

        private long from;

        /** Where in the hand the event at {@link #from} is, and how many follow each other from there. */
        private int offset;

        private int length;
        /** How many of those were finished while it was not the first. */
        private int done;

        private boolean listed;
        private @Nullable Span older;
        private @Nullable Span newer;

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void releaseFirst(int count) {
            int own = Math.min(count - offset, length);
            if (own > 0 && (oldest == this || noteAndSeeIfFirst(own))) {
                save(from + own);
                finished.limitRelease(from + own);
                signal();
            }
        }

        @SuppressWarnings("ReferenceEquality")
        private boolean noteAndSeeIfFirst(int own) {
            synchronized (Progress.this) {
                done = own;
                return oldest == this;
            }
        }

        @Override
        public void release() {
            synchronized (Progress.this) {
                unlist(this);
            }
            signal();
        }
    }

    private final PaddedLong taken = new PaddedLong();

    /**
     * The value moves under the lock, and the limit without. A loop that a shutdown gave up on may set the limit back,
     * so the position is the greater of the two.
     */
    private final Cursor finished = new Cursor();

    private final Waiters room;

    /** Where the groups that come after this one wait, if there are any. */
    @SuppressWarnings("VolatileArray")
    private volatile Waiters @Nullable [] followers;

    /** Writes the finished position to a file. Whoever may move that position calls it first. */
    private @Nullable LongConsumer bookmark;

    private volatile @Nullable Span oldest;
    private @Nullable Span newest;

    Progress(Waiters room) {
        this.room = room;
    }

    /** Before the first take, under the lock. */
    void saveWith(LongConsumer bookmark) {
        this.bookmark = bookmark;
    }

    private void save(long position) {
        LongConsumer saver = bookmark;
        if (saver != null) {
            saver.accept(position);
        }
    }

    /** Voids every span, so that all from this position on is taken again. Under the lock. */
    void rewindTo(long position) {
        for (Span span = oldest; span != null; span = span.newer) {
            span.listed = false;
        }
        oldest = null;
        newest = null;
        moveTo(position);
    }

    void setFollowers(Waiters[] arrivals) {
        followers = arrivals.length == 0 ? null : arrivals;
    }

    boolean hasFollowers() {
        return followers != null;
    }

    /**
     * After events were finished, and without the lock. It is on the path of every event, and so goes through no other
     * part.
     */
    void signal() {
        Waiters[] waiting = followers;
        if (waiting != null) {
            VarHandle.fullFence(); // between the release store and the look at the flags: see Waiters
            for (Waiters follower : waiting) {
                follower.signal();
            }
        }
        room.signal();
    }

    /** The position of the next event to take. */
    long taken() {
        return taken.getVolatile();
    }

    /** The position of the oldest unfinished event. */
    long finished() {
        long settled = finished.getVolatile();
        return Math.max(settled, finished.limitAcquire());
    }

    /** Before a take, so that {@link #took} needs no memory. */
    void prepare(Hand hand) {
        if (hand.hold() == null) {
            hand.setHold(new Span());
        }
    }

    /**
     * The last {@code count} items of the hand are the events from {@code from} on. Without a hold, they are finished.
     * Under the lock.
     */
    void took(long from, int count, Hand hand) {
        if (count > 0 && hand.hold() instanceof Span span) {
            if (!span.listed) {
                span.from = from;
                span.offset = hand.size() - count;
                span.length = 0;
                span.done = 0;
                list(span);
            }
            span.length += span.from + span.length == from ? count : 0;
        }
        moveTo(from + count);
    }

    /** The position of the first event that a hand with a hold took. For the thread that has the hand. */
    long startOf(Hand hand) {
        return ((Span) Objects.requireNonNull(hand.hold())).from;
    }

    /** What is before {@code position}, and in no hand, needs no finishing. Under the lock. */
    void moveTo(long position) {
        taken.setRelease(position);
        if (oldest == null) {
            save(position);
            finished.setRelease(position); // pairs with the writers' and the followers' finished()
        }
    }

    private void list(Span span) {
        span.listed = true;
        span.older = newest;
        span.newer = null;
        if (newest == null) {
            oldest = span;
        } else {
            newest.newer = span;
        }
        newest = span;
    }

    private void unlist(Span span) {
        if (!span.listed) {
            return;
        }
        if (span.newer == null) {
            newest = span.older;
        } else {
            span.newer.older = span.older;
        }
        if (span.older == null) {
            long position = span.newer == null ? taken.getPlain() : span.newer.from + span.newer.done;
            save(position);
            finished.setRelease(position);
            oldest = span.newer;
        } else {
            span.older.newer = span.newer;
        }
        span.listed = false;
        span.older = null;
        span.newer = null;
    }
}
