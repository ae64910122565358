package dev.ringbuffer.spring.internal.logging;

import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.internal.registry.Blockage;
import dev.ringbuffer.spring.internal.registry.FailureObserver;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** One ring's log lines: counts and never payloads, rate-limited, and written by the monitor and not by writers. */
final class RingLog implements FailureObserver {

    private static final Log log = LogFactory.getLog(RingLog.class);

    /** Failures of one kind since they were last logged. */
    private static final class Failures {
        /** {@code about} names the listener, or explains a rejection. */
        private record Latest(Supplier<String> about, Throwable error, long count) {}

        private final AtomicReference<@Nullable Latest> latest = new AtomicReference<>();
        private final RateLimit limit = RateLimit.forLogs();

        void add(Supplier<String> about, Throwable error) {
            latest.updateAndGet(old -> new Latest(about, error, old == null ? 1 : old.count + 1));
        }

        /** They stay due if {@code logger} throws, as it may for lack of memory. */
        void logIfDue(boolean last, Consumer<Latest> logger) {
            Latest logged = latest.get();
            if (logged != null && (last || limit.tryAcquire())) {
                logger.accept(logged);
                latest.updateAndGet(now -> now == null || now.count == logged.count
                        ? null
                        : new Latest(now.about, now.error, now.count - logged.count));
            }
        }
    }

    private final ManagedRing ring;
    private final Failures givenUp = new Failures();
    private final Failures retried = new Failures();
    private final Failures mishaps = new Failures();
    private final Map<String, Failures> rejectedByUser = new ConcurrentHashMap<>();
    private final RateLimit lossLimit = RateLimit.forLogs();
    private Loss reported = new Loss(0, 0, 0, 0);
    private long loggedAsLost;

    RingLog(ManagedRing ring) {
        this.ring = ring;
    }

    @Override
    public void gaveUp(String listener, Throwable error) {
        givenUp.add(() -> listener, error);
    }

    @Override
    public void retrying(String listener, Throwable error) {
        retried.add(() -> listener, error);
    }

    void rejected(String user, Supplier<String> why, Throwable error) {
        rejectedByUser.computeIfAbsent(user, any -> new Failures()).add(why, error);
    }

    @Override
    public void loopDied(Throwable error) {
        mishaps.add(() -> "", error);
    }

    /** For the monitor, once a second. Nothing blocks a journal's loops, which may well idle beside others' events. */
    void lookForBlockage() {
        for (Group group : ring.groups().all()) {
            if (!ring.groups().areNamed() && group.blockage().look(ring.ring().stats(), group.drainer())) {
                log.warn("Ring '%s' is blocked: %s".formatted(ring.name(), Blockage.DESCRIPTION));
            }
        }
    }

    /** Logs what happened since the last report, unless that was a moment ago and the ring is still open. */
    synchronized void report(boolean closed) {
        reportLoss(closed);
        mishaps.logIfDue(
                closed,
                latest -> log.error(
                        "Ring '%s': drain loops met %s errors outside their listeners, and were started again"
                                .formatted(ring.name(), latest.count),
                        Redacted.unlessDebugging(log, latest.error)));
        retried.logIfDue(
                closed,
                latest -> log.info(
                        "Ring '%s': %s failed calls were tried again; the latest was of listener %s"
                                .formatted(ring.name(), latest.count, latest.about.get()),
                        Redacted.unlessDebugging(log, latest.error)));
        givenUp.logIfDue(
                closed,
                latest -> log.error(
                        "Ring '%s': gave up on %s events; the latest failed in listener %s"
                                .formatted(ring.name(), latest.count, latest.about.get()),
                        Redacted.unlessDebugging(log, latest.error)));
        rejectedByUser.forEach((user, rejections) -> rejections.logIfDue(
                closed,
                latest -> log.warn(
                        "%s made no event for ring '%s' in %s calls. %s"
                                .formatted(user, ring.name(), latest.count, latest.about.get()),
                        Redacted.unlessDebugging(log, latest.error))));
    }

    private void reportLoss(boolean closed) {
        Loss loss = ring.loss();
        Loss news = ring.overwriteExpected() ? loss.since(reported).withoutOverwritten() : loss.since(reported);
        if (news.total() == 0) {
            reported = loss;
        } else if (closed || lossLimit.tryAcquire()) {
            log.warn("Ring '%s' %slost %s events: %s%s%s"
                    .formatted(
                            ring.name(),
                            closed ? "is closed, and " : "",
                            news.total(),
                            describe(news),
                            loggedAsLost == 0 ? "" : " (on top of " + loggedAsLost + " logged before)",
                            describeGroups()));
            loggedAsLost += news.total();
            reported = loss;
        }
    }

    /**
     * What a closed ring still holds, for want of listeners or behind a reader that hangs, is readable and so not lost.
     */
    void reportUnread() {
        long unread = ring.overwrites() ? 0 : ring.ring().stats().size();
        if (unread > 0 && ring.isDurable()) {
            log.info("Ring '%s' leaves %s unfinished events in its file".formatted(ring.name(), unread));
        } else if (unread > 0) {
            log.warn("Ring '%s' ends with %s events that nobody read".formatted(ring.name(), unread));
        }
    }

    /** Which group is the cause shows in its lag, or else in its losses. */
    private String describeGroups() {
        if (ring.groups().all().size() < 2) {
            return "";
        }
        return ring.groups().all().stream()
                .map(this::describe)
                .collect(Collectors.joining("; ", ". Its groups so far: ", ""));
    }

    private String describe(Group group) {
        GroupStats stats = ring.groups().statsOf(group);
        return "'%s'%s has %s unfinished, %s missed, %s discarded, %s failed"
                .formatted(
                        group.name(),
                        group.drainer().hasListeners() ? "" : ", which no listener reads,",
                        stats.lag() + stats.consumer().inFlight(),
                        stats.missed(),
                        stats.discarded(),
                        stats.consumer().failed());
    }

    private static String describe(Loss loss) {
        return loss.byReason().entrySet().stream()
                .filter(reason -> reason.getValue() > 0)
                .map(reason -> reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining(", "));
    }
}
