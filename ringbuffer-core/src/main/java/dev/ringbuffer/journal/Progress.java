package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Hold;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Turn;
import org.jspecify.annotations.Nullable;

/**
 * How far one group has come: what it has taken, and before which position it has finished everything.
 *
 * <p><b>Invariant.</b> Each hand with unfinished events has a span in a list, which is in the order of taking. The
 * finished position is in the first span, or without one is the taken position. Only the lock's holder changes the
 * list, and without the lock only the first span's owner moves the finished position, within its span.
 */
final class Progress {

    /** The unfinished events of one hand. Those of a later take may lie beyond another hand's. */
    private final class Span implements Hold {

        private long from;

        /** Where in the hand the event at {@link #from} is, and how many follow each other from there. */
        private int offset;

        private int length;
        private boolean listed;
        private @Nullable Span older;
        private @Nullable Span newer;

        @Override
        @SuppressWarnings("ReferenceEquality")
        public void releaseFirst(int count) {
            if (oldest == this && count > offset) {
                finished.setRelease(from + Math.min(count - offset, length));
                onFinish.run();
            }
        }

        @Override
        public void release() {
            lock.lockBySpinning();
            try {
                unlist(this);
            } finally {
                lock.unlock();
            }
            onFinish.run();
        }
    }

    /** Guards all but the readings. No writer touches it, and no application code runs under it. */
    final Turn lock = new Turn();

    private final PaddedLong taken = new PaddedLong();
    private final PaddedLong finished = new PaddedLong();
    private final Runnable onFinish;
    private volatile @Nullable Span oldest;
    private @Nullable Span newest;

    /** {@code onFinish} is run, without the lock, whenever a hand has finished events. */
    Progress(Runnable onFinish) {
        this.onFinish = onFinish;
    }

    /** The position of the next event to take. */
    long taken() {
        return taken.getVolatile();
    }

    /** The position of the oldest unfinished event. */
    long finished() {
        return finished.getVolatile();
    }

    /** Before a take, so that {@link #took} needs no memory. */
    void prepare(Hand hand) {
        if (hand.hold() == null) {
            hand.setHold(new Span());
        }
    }

    /**
     * The last {@code count} items of the hand are the events from {@code from} on. Without a hold, they are finished.
     */
    void took(long from, int count, Hand hand) {
        if (count > 0 && hand.hold() instanceof Span span) {
            if (!span.listed) {
                span.from = from;
                span.offset = hand.size() - count;
                span.length = 0;
                list(span);
            }
            span.length += span.from + span.length == from ? count : 0;
        }
        moveTo(from + count);
    }

    /** What is before {@code position}, and in no hand, needs no finishing. */
    void moveTo(long position) {
        taken.setRelease(position);
        if (oldest == null) {
            finished.setRelease(position); // pairs with the writers' and the followers' finished()
        }
    }

    private void list(Span span) {
        span.listed = true;
        span.older = newest;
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
            finished.setRelease(span.newer == null ? taken.getPlain() : span.newer.from);
            oldest = span.newer; // only now, since its owner may then move the position further
        } else {
            span.older.newer = span.newer;
        }
        span.listed = false;
        span.older = null;
        span.newer = null;
    }
}
