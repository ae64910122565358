package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;

/**
 * A {@link Logring}'s free entries: a lock-free stack, linked through the first four bytes of each. Its top is an entry,
 * plus one, below a count of changes that defeats ABA.
 */
final class FreeEntries {

    /** A chain is entries that one thread holds, and will free together: its first and its last, in one number. */
    static final long NO_CHAIN = -1;

    private static final long TOP_MASK = (1 << 27) - 1;

    private final PaddedLong top = new PaddedLong();
    private final byte[] bytes;
    private final int stride;

    /** All entries are free at first. */
    FreeEntries(byte[] bytes, int stride) {
        this.bytes = bytes;
        this.stride = stride;
        long all = NO_CHAIN;
        for (int entry = 0; entry < bytes.length / stride; entry++) {
            all = chain(all, entry);
        }
        pushChain(all);
    }

    long top() {
        return top.getVolatile();
    }

    static boolean isEmpty(long top) {
        return (top & TOP_MASK) == 0;
    }

    /**
     * Takes the entry of a top that is not empty, or returns {@link IndexRing#NONE} if the top has changed. The link may
     * be rubbish then.
     */
    int pop(long seen) {
        int entry = (int) (seen & TOP_MASK) - 1;
        long below = Bytes.getInt(bytes, entry * stride) & TOP_MASK;
        return top.compareAndSet(seen, ((seen | TOP_MASK) + 1) | below) ? entry : IndexRing.NONE;
    }

    /** Returns the chain with {@code entry} at its end. */
    long chain(long chain, int entry) {
        if (chain == NO_CHAIN) {
            return (long) entry << Integer.SIZE | entry;
        }
        Bytes.putInt(bytes, (int) chain * stride, entry + 1);
        return chain >>> Integer.SIZE << Integer.SIZE | entry;
    }

    void push(int entry) {
        pushChain(chain(NO_CHAIN, entry));
    }

    void pushChain(long chain) {
        if (chain == NO_CHAIN) {
            return;
        }
        long seen;
        do {
            seen = top();
            Bytes.putInt(bytes, (int) chain * stride, (int) (seen & TOP_MASK));
        } while (!top.compareAndSet(seen, ((seen | TOP_MASK) + 1) | ((chain >>> Integer.SIZE) + 1)));
    }
}
