package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.spring.support.RingSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** One ring's properties: its own keys over the defaults, bound and checked. */
final class RingDefinition {

    /** The keys that may also stand under the name of a {@code @Bean} ring. */
    private static final List<String> ATTACHED = List.of("consumer.", "capture.", "kafka.", "dump.", "expose-events");

    private static final int MAX_CONCURRENCY = 10_000;

    private final String name;
    private final Map<String, Setting> own;
    private final Map<String, Setting> merged;
    private final RingProperties values;

    RingDefinition(String name, Map<String, Setting> own, Map<String, Setting> defaults) {
        this.name = name;
        this.own = own;
        this.merged = new LinkedHashMap<>(defaults);
        merged.putAll(own);
        merged.values().removeIf(setting -> setting.value().isEmpty());

        this.values = RingKeys.bind(merged.values());
        checkRanges();
        checkMode();
    }

    String name() {
        return name;
    }

    RingProperties values() {
        return values;
    }

    /** False if the keys could also be meant for a ring that the application declares as a bean. */
    boolean definesRing() {
        return own.keySet().stream().anyMatch(key -> ATTACHED.stream().noneMatch(key::startsWith));
    }

    /** Only an MPMC ring has the choice. */
    Optional<WhenFull> whenFull() {
        return Optional.ofNullable(values.getWhenFull()).filter(any -> values.getMode() == Mode.MPMC);
    }

    private Class<?> type() {
        return ClassUtils.resolvePrimitiveIfNecessary(Objects.requireNonNullElse(values.getType(), Object.class));
    }

    ResolvableType beanType() {
        return type() == Object.class
                ? ResolvableType.forClass(Ring.class)
                : ResolvableType.forClassWithGenerics(Ring.class, type());
    }

    /** {@code typed} is false for a {@code @Bean} ring, whose declaration says what it holds. */
    RingSettings settings(boolean typed) {
        RingProperties.Consumer consumer = values.getConsumer();
        DrainSettings.Retry retry = new DrainSettings.Retry(
                consumer.getMaxAttempts(), consumer.getBackoff(), maxBackoff(), consumer.isSplitOnFailure());
        DrainSettings drain = new DrainSettings(
                consumer.getConcurrency(),
                consumer.getBatchSize(),
                consumer.getMaxDelay(),
                consumer.getWaitStrategy(),
                retry,
                consumer.getShutdownTimeout());
        return new RingSettings(
                typed ? type() : Object.class,
                values.getCapture().getMaxWait(),
                values.isExposeEvents(),
                drain,
                consumer.getExecutor(),
                consumer.isAutoStart(),
                consumer.getDeadLetter(),
                consumer.getStallTimeout());
    }

    /** A long first back-off is not cut short by a limit that nobody set. */
    private Duration maxBackoff() {
        RingProperties.Consumer consumer = values.getConsumer();
        return merged.containsKey("consumer.max-backoff")
                ? consumer.getMaxBackoff()
                : Collections.max(List.of(consumer.getBackoff(), consumer.getMaxBackoff()));
    }

    private void checkRanges() {
        RingProperties.Consumer consumer = values.getConsumer();
        range("capacity", values.getCapacity(), 1, Checks.MAX_CAPACITY);
        range("consumer.concurrency", consumer.getConcurrency(), 1, MAX_CONCURRENCY);
        range("consumer.batch-size", consumer.getBatchSize(), 1, Checks.MAX_CAPACITY);
        check(
                "consumer.max-attempts",
                consumer.getMaxAttempts() >= 1 || consumer.getMaxAttempts() == -1,
                "is out of range",
                "Use 1 or more, or -1 to try until shutdown.");
        notNegative("capture.max-wait", values.getCapture().getMaxWait());
        notNegative("consumer.max-delay", consumer.getMaxDelay());
        notNegative("consumer.backoff", consumer.getBackoff());
        notNegative("consumer.max-backoff", consumer.getMaxBackoff());
        notNegative("consumer.shutdown-timeout", consumer.getShutdownTimeout());
        Duration stall = consumer.getStallTimeout();
        check(
                "consumer.stall-timeout",
                stall == null || stall.compareTo(Duration.ZERO) > 0,
                "is out of range",
                "Use a duration above 0, or remove the key.");
    }

    private void checkMode() {
        Mode mode = values.getMode();
        WhenFull implied = mode == Mode.OVERWRITE ? WhenFull.OVERWRITE : WhenFull.REJECT;
        if (mode != Mode.MPMC && values.getWhenFull() != implied) {
            forbid("when-full", "mode " + mode.label(), "Remove it, or use mode mpmc, which has the choice.");
        }
    }

    /** A default that does not apply is skipped; the ring's own key is a mistake. */
    private void forbid(String key, String reason, String fix) {
        check(key, !own.containsKey(key), "contradicts " + reason, fix);
    }

    private void range(String key, long value, long min, long max) {
        check(key, value >= min && value <= max, "is out of range", "Use a value from %s to %s.".formatted(min, max));
    }

    private void notNegative(String key, Duration value) {
        check(key, !value.isNegative(), "is out of range", "Use a duration of 0 or more.");
    }

    private void check(String key, boolean holds, String problem, String fix) {
        Setting setting = merged.get(key);
        if (!holds && setting != null) {
            throw setting.refuse(problem, fix);
        }
    }
}
