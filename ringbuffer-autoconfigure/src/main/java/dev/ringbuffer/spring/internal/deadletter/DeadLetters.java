package dev.ringbuffer.spring.internal.deadletter;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.logging.RateLimit;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import dev.ringbuffer.spring.internal.registry.RingSettings;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Connects each group that has a {@code consumer.dead-letter} to that ring, and refuses a ring that cannot work. */
public final class DeadLetters implements Feature, SmartInitializingSingleton {

    private static final Log log = LogFactory.getLog(DeadLetters.class);

    private final RingRegistry registry;

    public DeadLetters(RingRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry.attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        checkChains(ring, List.of(ring.name()));

        RateLimit complaints = RateLimit.forLogs();
        Set<String> doubted = ConcurrentHashMap.newKeySet();
        ring.groups().watch(group -> {
            String name = targetOf(group.settings());
            if (name != null) {
                ManagedRing target = registry.get(name);
                target.markAsDeadLetterRing();
                if (ring.file().isPresent() && target.file().isEmpty() && doubted.add(target.name())) {
                    log.warn(
                            "Ring '%s' is in a file, but its dead-letter ring '%s' is only in memory, so a crash loses those letters. Set %s."
                                    .formatted(
                                            ring.name(),
                                            target.name(),
                                            RingNames.property(target.name(), "journal.directory")));
                }
                group.sendDeadLettersTo(
                        (listener, event, error, replayed) ->
                                post(target, ring.name(), listener, event, error, replayed),
                        () -> isBlocked(target, ring, complaints));
            }
        });
        return Attachment.NONE;
    }

    /**
     * If this returns false, {@code target} has counted the letter as rejected. A file does not for an event that was
     * {@code replayed}, since it may still have the old letter: that is left to the {@link Replay}.
     */
    @SuppressWarnings("unchecked")
    static boolean post(
            ManagedRing target, String ring, String listener, Object event, Throwable error, boolean replayed) {
        try {
            synchronized (target) { // it may be a single-producer ring, and skip and shutdown write beside the loop
                FailedEvent letter = new FailedEvent(ring, listener, event, error);
                Stored file = replayed ? target.file().orElse(null) : null;
                if ((file != null && !file.hasRoomForEvent(letter)) || !((Ring<Object>) target.ring()).offer(letter)) {
                    return false;
                }
            }
            target.file().ifPresent(Stored::sync); // or a power cut could find the event finished, and no letter
            return true;
        } catch (OutOfMemoryError e) {
            target.countRejected();
            return false;
        }
    }

    private static boolean isBlocked(ManagedRing target, ManagedRing source, RateLimit complaints) {
        RingStats stats = target.ring().stats();
        boolean blocked = target.file()
                .map(file -> !file.hasRoomForAny())
                .orElse(!target.overwrites() && stats.size() >= stats.capacity());
        if (blocked && complaints.tryAcquire()) {
            log.warn(
                    "Ring '%s' holds on to an event that failed, since its dead-letter ring '%s' has no room. Replay, skip or clear letters there."
                            .formatted(source.name(), target.name()));
        }
        return blocked;
    }

    static @Nullable String targetOf(RingSettings settings) {
        return settings.keys(ConsumerKeys.class).getDeadLetter();
    }

    /** {@code path} has the rings that lead to this one, and this one. */
    private void checkChains(ManagedRing ring, List<String> path) {
        checkLink(ring, ring.settings(), path);
        ring.settings().groups().values().forEach(group -> checkLink(ring, group.settings(), path));
    }

    private void checkLink(ManagedRing from, RingSettings settings, List<String> path) {
        String name = targetOf(settings);
        if (name == null) {
            return;
        }
        String key = settings.property(from.name(), "consumer.dead-letter");
        ManagedRing ring = registry.require(name, key);
        List<String> longer =
                Stream.concat(path.stream(), Stream.of(ring.name())).toList();
        if (path.contains(ring.name())) {
            throw new RingConfigurationException(
                    "The dead letters of ring '%s' go round in a cycle: %s."
                            .formatted(path.get(0), String.join(" -> ", longer)),
                    "Remove " + key + ", or name a ring outside the cycle.");
        }
        if (!Ring.class.isAssignableFrom(ring.kind().api())) {
            throw new RingConfigurationException(
                    "%s names '%s', which is not an object ring.".formatted(key, name),
                    "Name a ring that can hold a FailedEvent.");
        }
        if (!ring.type().isAssignableFrom(FailedEvent.class)) {
            throw ring.mismatch(key, FailedEvent.class);
        }

        checkChains(ring, longer);
    }
}
