package dev.ringbuffer.spring.internal.listener;

import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** The steps of one shutdown, which come in different phases of the context's, and share each ring's timeout. */
public final class RingShutdown {

    private final RingRegistry registry;
    private Duration spent = Duration.ZERO;
    private volatile boolean closing;

    public RingShutdown(RingRegistry registry) {
        this.registry = registry;
    }

    /** Whether the context is being closed, and not merely stopped. */
    boolean isClosing() {
        return closing;
    }

    void markAsClosing() {
        closing = true;
    }

    /** Drains every ring and stops the groups that are {@code due}, if any of those is running. */
    synchronized void stopIfAny(Predicate<Group> due) {
        if (groups().stream().anyMatch(due.and(group -> !group.isStopped()))) {
            stop(due);
        }
    }

    /** Later stages stop with a group, or they would get what it was given up on in the middle of. */
    synchronized void stop(Predicate<Group> due) {
        long start = System.nanoTime();
        Drainer.stop(
                groups().stream()
                        .filter(group -> group.isOrFollows(due))
                        .map(Group::drainer)
                        .toList(),
                registry.drainers(),
                spent);
        spent = spent.plusNanos(System.nanoTime() - start);
    }

    /**
     * The last step, during which listeners may make rings. In an application that has made some, no loop ends before
     * those are drained too. Any other is spared that second drain.
     */
    synchronized void stopAll() {
        if (registry.hasAdded()) {
            stopUntilNoneIsAdded(group -> false);
        }
        stopUntilNoneIsAdded(Group::hasRun); // not one whose loops are being started just now
    }

    private void stopUntilNoneIsAdded(Predicate<Group> due) {
        registry.untilNoneIsAdded(() -> {
            stop(due);
            return true;
        });
    }

    /** Once no loop can start any more. */
    synchronized void end() {
        stopIfAny(group -> true);
        spent = Duration.ZERO;
    }

    private List<Group> groups() {
        return registry.all().stream()
                .flatMap(ring -> ring.groups().all().stream())
                .toList();
    }
}
