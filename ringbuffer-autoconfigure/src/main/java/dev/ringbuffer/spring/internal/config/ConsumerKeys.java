package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.drain.WaitStrategy;
import dev.ringbuffer.internal.Checks;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The {@code consumer} keys: how the ring is drained into its listeners. */
public class ConsumerKeys implements KeySection {

    private static final int MAX_CONCURRENCY = 10_000;

    /** Number of competing drain loops. Order holds only with 1, or for each key with order-by. */
    private int concurrency = 1;

    /** SpEL expression for an event's key, with the event as its root. Events with equal keys are delivered in order. */
    private @Nullable String orderBy;

    /** Most events in a batch. */
    private int batchSize = 256;

    /** How long a batch may wait, after its first event, to fill up. */
    private Duration maxDelay = Duration.ZERO;

    /** What an idle loop does. */
    private WaitStrategy waitStrategy = WaitStrategy.PARK;

    /** Name of an Executor bean to use in place of the managed one. Each loop holds one of its threads. */
    private @Nullable String executor;

    /** Whether the loops start at once. False starts them paused. */
    private boolean autoStart = true;

    /** Tries of a failing call, or -1 to try until shutdown. In a file and without a dead-letter, the default is -1. */
    private int maxAttempts = 1;

    /** First pause between tries. It doubles, and holds up that loop, or with order-by those keys. */
    private Duration backoff = Duration.ofMillis(100);

    /** Longest pause between tries. */
    private Duration maxBackoff = Duration.ofSeconds(30);

    /** Exception classes that no retry can cure. An error that is one, or has one as a cause, ends the tries at once. */
    private List<Class<?>> giveUpOn = List.of();

    /** Whether a batch's events are tried singly after its last try, so that a bad one fails alone. */
    private boolean splitOnFailure;

    /** Name of a ring that gets a FailedEvent for each event given up on. */
    private @Nullable String deadLetter;

    /** How long shutdown drains the ring. */
    private Duration shutdownTimeout = Duration.ofSeconds(10);

    /** How long one listener call may take before health is down. */
    private @Nullable Duration stallTimeout;

    private boolean maxAttemptsWasSet;
    private boolean maxBackoffWasSet;

    public int getConcurrency() {
        return concurrency;
    }

    public void setConcurrency(int concurrency) {
        this.concurrency = concurrency;
    }

    public @Nullable String getOrderBy() {
        return orderBy;
    }

    public void setOrderBy(@Nullable String orderBy) {
        this.orderBy = orderBy;
    }

    public int getBatchSize() {
        return batchSize;
    }

    public void setBatchSize(int batchSize) {
        this.batchSize = batchSize;
    }

    public Duration getMaxDelay() {
        return maxDelay;
    }

    public void setMaxDelay(Duration maxDelay) {
        this.maxDelay = maxDelay;
    }

    public WaitStrategy getWaitStrategy() {
        return waitStrategy;
    }

    public void setWaitStrategy(WaitStrategy waitStrategy) {
        this.waitStrategy = waitStrategy;
    }

    public @Nullable String getExecutor() {
        return executor;
    }

    public void setExecutor(@Nullable String executor) {
        this.executor = executor;
    }

    public boolean isAutoStart() {
        return autoStart;
    }

    public void setAutoStart(boolean autoStart) {
        this.autoStart = autoStart;
    }

    public int getMaxAttempts() {
        return maxAttempts;
    }

    public void setMaxAttempts(int maxAttempts) {
        this.maxAttempts = maxAttempts;
        this.maxAttemptsWasSet = true;
    }

    public Duration getBackoff() {
        return backoff;
    }

    public void setBackoff(Duration backoff) {
        this.backoff = backoff;
    }

    public Duration getMaxBackoff() {
        return maxBackoff;
    }

    public void setMaxBackoff(Duration maxBackoff) {
        this.maxBackoff = maxBackoff;
        this.maxBackoffWasSet = true;
    }

    public List<Class<?>> getGiveUpOn() {
        return giveUpOn;
    }

    public void setGiveUpOn(List<Class<?>> giveUpOn) {
        this.giveUpOn = giveUpOn;
    }

    public boolean isSplitOnFailure() {
        return splitOnFailure;
    }

    public void setSplitOnFailure(boolean splitOnFailure) {
        this.splitOnFailure = splitOnFailure;
    }

    public @Nullable String getDeadLetter() {
        return deadLetter;
    }

    public void setDeadLetter(@Nullable String deadLetter) {
        this.deadLetter = deadLetter;
    }

    public Duration getShutdownTimeout() {
        return shutdownTimeout;
    }

    public void setShutdownTimeout(Duration shutdownTimeout) {
        this.shutdownTimeout = shutdownTimeout;
    }

    public @Nullable Duration getStallTimeout() {
        return stallTimeout;
    }

    public void setStallTimeout(@Nullable Duration stallTimeout) {
        this.stallTimeout = stallTimeout;
    }

    @Override
    public void check(KeyChecks checks) {
        checks.range("consumer.concurrency", concurrency, 1, MAX_CONCURRENCY);
        checks.keyExpression("consumer.order-by", orderBy);
        checks.range("consumer.batch-size", batchSize, 1, Checks.MAX_CAPACITY);
        checks.that(
                "consumer.max-attempts",
                maxAttempts >= 1 || maxAttempts == -1,
                "is out of range",
                "Use 1 or more, or -1 to try until shutdown.");
        for (Class<?> type : giveUpOn) {
            checks.that(
                    "consumer.give-up-on",
                    type == null || Throwable.class.isAssignableFrom(type),
                    "names " + type + ", which is no exception",
                    "Name subclasses of Throwable.");
        }
        checks.notNegative("consumer.max-delay", maxDelay);
        checks.notNegative("consumer.backoff", backoff);
        checks.notNegative("consumer.max-backoff", maxBackoff);
        checks.notNegative("consumer.shutdown-timeout", shutdownTimeout);
        checks.that(
                "consumer.stall-timeout",
                stallTimeout == null || stallTimeout.compareTo(Duration.ZERO) > 0,
                "is out of range",
                "Use a duration above 0, or remove the key.");
    }

    /** An empty item, as after a last comma, is bound as null. */
    List<Class<?>> incurable() {
        return giveUpOn.stream().filter(Objects::nonNull).toList();
    }

    /** An outage must not empty a {@code durable} ring, unless its events have somewhere to go. */
    DrainSettings drainSettings(boolean durable) {
        int attempts = durable && deadLetter == null && !maxAttemptsWasSet ? -1 : maxAttempts;
        // A long first back-off is not cut short by a limit that nobody set.
        Duration longest = maxBackoffWasSet ? maxBackoff : Collections.max(List.of(backoff, maxBackoff));
        DrainSettings.Retry retry = new DrainSettings.Retry(attempts, backoff, longest, splitOnFailure);
        return new DrainSettings(concurrency, batchSize, maxDelay, waitStrategy, retry, shutdownTimeout);
    }
}
