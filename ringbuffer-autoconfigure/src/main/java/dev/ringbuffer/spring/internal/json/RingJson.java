package dev.ringbuffer.spring.internal.json;

import static dev.ringbuffer.spring.internal.json.EventJson.object;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.Backlog;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A ring's counts as JSON. Maps keep the field names safe from the application's own Jackson settings. */
public final class RingJson {

    private RingJson() {}

    public static Map<String, @Nullable Object> of(ManagedRing ring) {
        DrainStats loops = ring.drainStats();
        RingStats stats = ring.ring().stats();
        Loss loss = Loss.of(stats, loops);
        Map<String, @Nullable Object> lost = object("total", loss.total());
        lost.putAll(loss.byReason());
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("mode", ring.ring().mode().label());
        json.put("capacity", stats.capacity());
        json.put("size", stats.size());
        json.put("peakSize", stats.peakSize());
        json.put("fill", stats.fill());
        json.put("offered", stats.offered());
        json.put("accepted", stats.accepted());
        json.put("consumed", stats.consumed());
        json.put("lost", lost);
        json.put("overwriteExpected", ring.overwriteExpected());
        json.put("conflates", ring.conflates());
        json.put("holdsDeadLetters", ring.holdsDeadLetters());
        if (ring.hasListeners()) {
            json.put("consumer", consumer(loops, ring.backlog()));
        }
        return json;
    }

    private static Map<String, @Nullable Object> consumer(DrainStats loops, Backlog backlog) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("state", loops.state().name().toLowerCase(Locale.ROOT));
        json.put("handled", loops.handled());
        json.put("deadLettered", loops.deadLettered());
        json.put("inFlight", loops.inFlight());
        json.put("busyMillis", loops.busy().toMillis());
        json.put("oldestAgeMillis", backlog.oldestAge().toMillis());
        json.put("retrying", backlog.retrying());
        json.put("replaying", backlog.replaying());
        json.put("replayed", backlog.replayed());
        json.put("replayFailures", backlog.replayFailures());
        DrainStats.LastError error = loops.lastError();
        if (error != null) {
            json.put(
                    "lastError",
                    object(
                            "listener",
                            error.listener(),
                            "type",
                            error.type(),
                            "at",
                            error.at().toString()));
        }
        return json;
    }
}
