package dev.ringbuffer.spring.internal.json;

import static dev.ringbuffer.spring.internal.json.EventJson.object;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.ConsumerStats;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.internal.registry.Group;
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

        RingStats stats = ring.ring().stats();
        Loss loss = Loss.of(stats, ring.drainStats());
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
        ring.file().ifPresent(file -> json.put("journal", file(file)));
        if (ring.hasListeners()) {
            json.put("consumer", consumer(ring.consumerStats()));
        }
        if (ring.groups().areNamed()) {
            Map<String, Object> groups = new LinkedHashMap<>();
            ring.groups()
                    .all()
                    .forEach(group ->
                            groups.put(group.name(), group(group, ring.groups().statsOf(group))));
            json.put("groups", groups);
        }
        return json;
    }

    private static Map<String, @Nullable Object> file(Stored file) {
        return object(
                "size",
                file.room(),
                "recovered",
                file.recovered(),
                "damaged",
                file.damaged(),
                "failed",
                file.failure() != null);
    }

    private static Map<String, @Nullable Object> group(Group group, GroupStats stats) {
        Map<String, @Nullable Object> json = consumer(stats.consumer());
        json.put("lag", stats.lag());
        json.put("missed", stats.missed());
        json.put("discarded", stats.discarded());
        json.put("failed", stats.consumer().failed());
        json.put("finishedEarlier", stats.finishedEarlier());
        json.put("repeated", stats.repeated());
        json.put("listeners", group.drainer().listenerCount());
        json.put("after", group.after());
        json.put("pausedItself", group.drainer().isPausedItself());
        return json;
    }

    private static Map<String, @Nullable Object> consumer(ConsumerStats loops) {
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("state", loops.state().name().toLowerCase(Locale.ROOT));
        json.put("handled", loops.handled());
        json.put("deadLettered", loops.deadLettered());
        json.put("inFlight", loops.inFlight());
        json.put("busyMillis", loops.busy().toMillis());
        json.put("oldestAgeMillis", loops.oldestAge().toMillis());
        json.put("retrying", loops.retrying());
        json.put("replaying", loops.replaying());
        json.put("replayed", loops.replayed());
        json.put("replayFailures", loops.replayFailures());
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
