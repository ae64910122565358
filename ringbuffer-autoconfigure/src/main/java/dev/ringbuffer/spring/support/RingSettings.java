package dev.ringbuffer.spring.support;

import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.spring.DumpTrigger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the features need to know of a ring's properties, checked and with defaults applied.
 *
 * @param type the class of the events; {@code Object} if any will do
 * @param captureMaxWait how long a capture waits for room
 * @param exposeEvents whether the endpoint shows events
 * @param drain how the loops work
 * @param executor the bean that gives the loops their threads, in place of the managed executor
 * @param autoStart false if the loops start paused
 * @param deadLetter the ring for events given up on
 * @param stallTimeout how long a listener call may take before health is down
 * @param dump the flight recorder, if the ring has one
 * @param kafka where the ring is forwarded to, if anywhere
 */
public record RingSettings(
        Class<?> type,
        Duration captureMaxWait,
        boolean exposeEvents,
        DrainSettings drain,
        @Nullable String executor,
        boolean autoStart,
        @Nullable String deadLetter,
        @Nullable Duration stallTimeout,
        @Nullable Dump dump,
        @Nullable Kafka kafka) {

    /** The {@code dump} keys. */
    public record Dump(Path directory, Set<DumpTrigger> on, int keep, Duration minInterval) {}

    /** The {@code kafka} keys. */
    public record Kafka(String topic, @Nullable String key) {}
}
