package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The events of a ring that no listener handled and no dead-letter ring took, by reason.
 *
 * @param rejected refused by a full or closed ring
 * @param overwritten pushed out by newer events
 * @param discarded cleared, or left at shutdown
 * @param failed given up on by a listener
 */
public record Loss(long rejected, long overwritten, long discarded, long failed) {

    public static Loss of(RingStats ring, DrainStats loops) {
        return new Loss(ring.rejected(), ring.overwritten(), ring.discarded(), loops.failed());
    }

    public long total() {
        return rejected + overwritten + discarded + failed;
    }

    /** The counts under the names that the endpoint, the meters and the log give them. */
    public Map<String, Long> byReason() {
        Map<String, Long> reasons = new LinkedHashMap<>();
        reasons.put("rejected", rejected);
        reasons.put("overwritten", overwritten);
        reasons.put("discarded", discarded);
        reasons.put("failed", failed);
        return reasons;
    }

    public Loss since(Loss earlier) {
        return new Loss(
                rejected - earlier.rejected,
                overwritten - earlier.overwritten,
                discarded - earlier.discarded,
                failed - earlier.failed);
    }

    public Loss withoutOverwritten() {
        return new Loss(rejected, 0, discarded, failed);
    }
}
