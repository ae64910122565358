package dev.ringbuffer;

import dev.ringbuffer.internal.sync.PaddedLong;

/** The producer/consumer ring for a single producer, with no branch for any other case. */
final class SoloRing<E> extends ProducerConsumerRing<E> {

    private static final int STRETCH = 512;
    private static final int SLOTS_A_LINE = 16;

    /** The writer's own: where its room ended when it last looked at the head. */
    private final PaddedLong roomUntil = new PaddedLong();

    SoloRing(Spec<E> spec) {
        super(spec);
    }

    @Override
    protected boolean tryOffer(Object item) {
        assert enterWrite() : twoWriters();
        long position = tail.getPlain();
        boolean accepted = !isClosed() && (position < tail.limitPlain() || prepareStretch(position));
        if (accepted) {
            appendAlone(position, item);
        }
        assert leaveWrite();
        return accepted;
    }

    /**
     * As {@link #refreshLimit}, and stores null into each cache line of the next empty slots. That fetches those lines
     * from the reader all at once. An event's store would wait for each in turn, at the fence in the collector's barrier.
     */
    private boolean prepareStretch(long position) {
        if (position >= roomUntil.getPlain()) {
            if (!refreshLimit(position)) {
                return false;
            }
            roomUntil.setRelease(tail.limitPlain());
        }
        long end = Math.min(roomUntil.getPlain(), position + STRETCH);
        tail.limitRelease(end);
        for (long ahead = position; ahead < end; ahead += SLOTS_A_LINE) {
            slots[(int) ahead & mask] = null;
        }
        return true;
    }
}
