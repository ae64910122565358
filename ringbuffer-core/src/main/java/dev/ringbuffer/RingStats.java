package dev.ringbuffer;

/**
 * A reading of a ring's counters. Counters never go down, and whenever no call is in flight:
 *
 * <pre>
 * offered  = accepted + rejected
 * accepted = consumed + overwritten + discarded + size
 * lost     = rejected + overwritten + discarded
 * </pre>
 *
 * @param capacity how many events fit; for a record ring, its memory in bytes
 * @param size how many events are inside
 * @param peakSize the largest size sampled; on an object ring, the capacity once anything was lost to a full ring
 * @param fill how full the ring is, from 0 to 1; for a record ring, by bytes
 * @param accepted writes that went in
 * @param rejected writes that were refused, timed out or interrupted
 * @param consumed events handed to a reader
 * @param overwritten events pushed out by newer ones
 * @param discarded events cleared, and writes or requests abandoned after they were accepted
 */
public record RingStats(
        long capacity,
        long size,
        long peakSize,
        double fill,
        long accepted,
        long rejected,
        long consumed,
        long overwritten,
        long discarded) {

    /** Every write that was tried. */
    public long offered() {
        return accepted + rejected;
    }

    /** Events that no reader will ever get. */
    public long lost() {
        return rejected + overwritten + discarded;
    }
}
