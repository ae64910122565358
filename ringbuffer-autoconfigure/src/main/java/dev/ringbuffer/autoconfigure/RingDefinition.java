package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.support.RingSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** One ring's properties: its own keys over the defaults, bound and checked. */
final class RingDefinition {

    /** Which interface the ring has. */
    enum Kind {
        OBJECTS,
        RECORDS,
        REQUESTS
    }

    /** The keys that may also stand under the name of a {@code @Bean} ring. */
    private static final List<String> ATTACHED = List.of("consumer.", "capture.", "kafka.", "dump.", "expose-events");

    private static final List<String> OBJECT_KEYS =
            List.of("capacity", "type", "propagate-context", "capture.max-wait");
    private static final List<String> RECORD_KEYS = List.of("records.memory", "records.max-length", "records.lanes");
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
        checkCompanions();
        if (kind() == Kind.RECORDS) {
            checkRecords();
        }
    }

    /** A default memory does not make records of a ring whose own keys are an object ring's. */
    Kind kind() {
        if (values.getMode() == Mode.REQUEST_RESPONSE) {
            return Kind.REQUESTS;
        }
        boolean objects =
                !own.containsKey("records.memory") && OBJECT_KEYS.stream().anyMatch(own::containsKey);
        return values.getRecords().getMemory() == null || objects ? Kind.OBJECTS : Kind.RECORDS;
    }

    RecordRing.Builder records() {
        RingProperties.Records records = values.getRecords();
        RecordRing.Builder builder = RecordRing.builder(name)
                .mode(values.getMode())
                .memory(Objects.requireNonNull(records.getMemory()).toBytes())
                .maxLength((int) records.getMaxLength().toBytes())
                .lanes(values.getMode() == Mode.MPMC ? 1 : records.getLanes());
        whenFull().ifPresent(builder::whenFull);
        return builder;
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
        boolean typed = type() != Object.class;
        return switch (kind()) {
            case OBJECTS ->
                typed ? ResolvableType.forClassWithGenerics(Ring.class, type()) : ResolvableType.forClass(Ring.class);
            case RECORDS -> ResolvableType.forClass(RecordRing.class);
            case REQUESTS ->
                typed
                        ? ResolvableType.forClassWithGenerics(RequestRing.class, ResolvableType.forClass(type()), null)
                        : ResolvableType.forClass(RequestRing.class);
        };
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
                consumer.getStallTimeout(),
                dump(),
                kafka());
    }

    private RingSettings.@Nullable Dump dump() {
        RingProperties.Dump dump = values.getDump();
        String directory = dump.getDirectory();
        return directory == null
                ? null
                : new RingSettings.Dump(
                        Path.of(directory).toAbsolutePath(),
                        Set.copyOf(dump.getOn()),
                        dump.getKeep(),
                        dump.getMinInterval());
    }

    private RingSettings.@Nullable Kafka kafka() {
        String topic = values.getKafka().getTopic();
        return topic == null || kind() == Kind.REQUESTS
                ? null
                : new RingSettings.Kafka(topic, values.getKafka().getKey());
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
        range("dump.keep", values.getDump().getKeep(), 1, Integer.MAX_VALUE);
        notNegative("dump.min-interval", values.getDump().getMinInterval());
        String topic = values.getKafka().getTopic();
        check(
                "kafka.topic",
                topic == null || topic.matches("[\\w.-]{1,249}"),
                "is no topic name",
                "Use letters, digits, dots, dashes and underscores.");
    }

    /** A key that does nothing without another is a mistake. */
    private void checkCompanions() {
        for (String key : own.keySet()) {
            String needed = key.startsWith("dump.") ? "dump.directory" : key.startsWith("kafka.") ? "kafka.topic" : key;
            check(key, merged.containsKey(needed), "does nothing without " + needed, "Set that too, or remove it.");
        }
    }

    private void checkMode() {
        Mode mode = values.getMode();
        WhenFull implied = mode == Mode.OVERWRITE ? WhenFull.OVERWRITE : WhenFull.REJECT;
        if (mode != Mode.MPMC && values.getWhenFull() != implied) {
            forbid("when-full", "mode " + mode.label(), "Remove it, or use mode mpmc, which has the choice.");
        }
        if (kind() == Kind.REQUESTS) {
            RECORD_KEYS.forEach(key -> forbid(key, "mode request-response", "Remove it, or use another mode."));
            forbid("kafka.topic", "mode request-response", "Remove it: a request needs a listener that replies.");
            forbid("capture.max-wait", "mode request-response", "Remove it: a request never waits for room.");
        } else if (kind() == Kind.RECORDS) {
            OBJECT_KEYS.forEach(
                    key -> forbid(key, "records.memory, which makes a ring of byte records", "Remove one of the two."));
        } else {
            RECORD_KEYS.forEach(key ->
                    check(key, !own.containsKey(key), "is for a record ring", "Set records.memory too, or remove it."));
        }
    }

    private void checkRecords() {
        RingProperties.Records records = values.getRecords();
        range("records.max-length", records.getMaxLength().toBytes(), 0, RecordRing.Builder.MAX_LENGTH);
        range("records.lanes", records.getLanes(), 1, RecordRing.Builder.MAX_LANES);
        if (values.getMode() == Mode.MPMC && records.getLanes() > 1) {
            forbid(
                    "records.lanes",
                    "mode mpmc, which has one lane",
                    "Remove it, or use mode overwrite or producer-consumer.");
        }
        long memory = Objects.requireNonNull(records.getMemory()).toBytes();
        long least = records().minimumMemory();
        check(
                "records.memory",
                memory >= least && memory <= RecordRing.Builder.MAX_MEMORY,
                "is out of range",
                "Use from %sKB to 1GB, or lower records.max-length or records.lanes.".formatted((least + 1023) / 1024));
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
