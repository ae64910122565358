package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.function.LongSupplier;

/**
 * The times by which lanes are merged. Reading the clock costs as much as the rest of a write, and a lane needs no new
 * time while no other lane writes. So one lane at a time may hold a <em>lease</em> on a reading, and stamps all its
 * records with that. A writer of another lane reads the clock, and then ends the lease.
 *
 * <pre>
 *   | nanoseconds since the start: 56 | a lane, PENDING or NOBODY: 8 |
 * </pre>
 *
 * <p><b>Invariant.</b> If one call returns before a call for another lane begins, the later one has the later time, as
 * far as the clock tells them apart. For that, a lease is announced before its time is read: a writer that reads a later
 * time sees the announcement, and ends it.
 *
 * <p><b>Progress.</b> No call waits or retries. Leases begin at least a millisecond apart, so the word never has a value
 * twice, and lanes that are busy together seldom write to it.
 */
final class LaneClock {

    static final long LEASES_APART_NANOS = 1_000_000;

    private static final int HOLDER_BITS = 8;
    private static final int NOBODY = 0xFF;
    private static final int PENDING = 0xFE;

    /** After this, which is more than two years, a time might not fit the word, and each write reads the clock. */
    private static final long LAST_LEASE = (1L << (Long.SIZE - HOLDER_BITS)) / 10 * 9;

    private final PaddedLong lease = new PaddedLong();
    private final LongSupplier nanos;
    private final long start;

    LaneClock(LongSupplier nanos) {
        this.nanos = nanos;
        this.start = nanos.getAsLong();
        lease.setRelease(NOBODY);
    }

    long now(int lane) {
        long word = lease.getVolatile();
        return (word & NOBODY) == lane ? (word >>> HOLDER_BITS) + 1 : read(lane); // + 1: after all of the same tick
    }

    private long read(int lane) {
        long time = elapsed();
        long word = lease.getVolatile();
        if ((word & NOBODY) != NOBODY) {
            lease.getAndOr(NOBODY);
        } else if (time - (word >>> HOLDER_BITS) >= LEASES_APART_NANOS && time < LAST_LEASE) {
            long pending = time << HOLDER_BITS | PENDING;
            if (lease.compareAndSet(word, pending)) {
                lease.compareAndSet(pending, elapsed() << HOLDER_BITS | lane);
            }
        }
        return time;
    }

    private long elapsed() {
        return nanos.getAsLong() - start;
    }
}
