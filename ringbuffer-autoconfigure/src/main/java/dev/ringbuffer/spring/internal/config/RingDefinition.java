package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.Mode;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.internal.expression.KeyExpression;
import dev.ringbuffer.spring.internal.registry.GroupSettings;
import dev.ringbuffer.spring.internal.registry.JournalKind;
import dev.ringbuffer.spring.internal.registry.ObjectKind;
import dev.ringbuffer.spring.internal.registry.RecordKind;
import dev.ringbuffer.spring.internal.registry.RequestKind;
import dev.ringbuffer.spring.internal.registry.RingKind;
import dev.ringbuffer.spring.internal.registry.RingSettings;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** One ring's properties: its own keys over the defaults, bound and checked. */
public final class RingDefinition {

    private final String name;
    private final List<KeySection> sections;
    private final RingKind kind;
    private final boolean definesRing;
    private final boolean isForwarded;
    private final Map<String, String> writtenAs = new HashMap<>();

    /** By their uniform names. */
    private final Map<String, GroupDefinition> groups = new LinkedHashMap<>();

    RingDefinition(
            String name,
            Map<String, Setting> own,
            Map<String, Map<String, Setting>> ofGroups,
            Map<String, Setting> defaults,
            RingKeys keys) {
        Map<String, Setting> merged = new LinkedHashMap<>(defaults);
        merged.putAll(own);
        Set<String> mentioned = Set.copyOf(merged.keySet());
        merged.values().removeIf(setting -> setting.value().isEmpty());
        Map<String, KeySection> byHeading = keys.bind(merged.values());
        this.name = name;
        this.sections = List.copyOf(byHeading.values());
        this.kind = kindOf(own.keySet());
        this.definesRing = own.keySet().stream()
                .anyMatch(key -> Objects.requireNonNull(byHeading.get(RingKeys.headingOf(key)))
                        .definesRing(key));
        KeyChecks checks = new KeyChecks(this, own.keySet(), mentioned, merged);
        kind.misfits().forEach(misfit -> checks.forbid(misfit.key(), misfit.problem(), misfit.fix()));
        sections.forEach(section -> section.check(checks));

        this.isForwarded = merged.containsKey("kafka.topic");
        own.values().stream()
                .filter(setting -> setting.group() != null)
                .forEach(setting -> writtenAs.put(setting.key(), setting.written()));
        ofGroups.forEach(
                (group, settings) -> groups.put(group, new GroupDefinition(name, settings, own, defaults, keys)));
        groups.values().forEach(group -> group.checkForCycle(groups));
    }

    /** A default memory does not make records of a ring whose own keys are an object ring's. */
    private RingKind kindOf(Set<String> own) {
        if (top().getMode() == Mode.REQUEST_RESPONSE) {
            return new RequestKind();
        }
        RingKind records = new RecordKind();
        boolean journal = keys(JournalKeys.class).makeAJournal(own);
        boolean fits =
                own.contains("records.memory") || (!journal && own.stream().allMatch(records::applies));
        if (fits && keys(RecordKeys.class).getMemory() != null) {
            return records;
        }
        return journal ? new JournalKind() : new ObjectKind();
    }

    public String name() {
        return name;
    }

    RingKind kind() {
        return kind;
    }

    /** False if the keys could also be meant for a ring that the application declares as a bean. */
    boolean definesRing() {
        return definesRing;
    }

    boolean isInFile() {
        return kind.api() == Journal.class && keys(JournalKeys.class).getDirectory() != null;
    }

    TopKeys top() {
        return keys(TopKeys.class);
    }

    <K> K keys(Class<K> section) {
        return RingSettings.find(sections, section);
    }

    /** The kind's interface, with the event class, if there is one, as its first type argument. */
    ResolvableType beanType() {
        Class<?> type = top().eventType();
        ResolvableType[] arguments = new ResolvableType[kind.api().getTypeParameters().length];
        if (type == Object.class || arguments.length == 0) {
            return ResolvableType.forClass(kind.api());
        }
        arguments[0] = ResolvableType.forClass(type);
        return ResolvableType.forClassWithGenerics(kind.api(), arguments);
    }

    /** Null if the ring neither conflates nor orders by a key. */
    @Nullable
    KeyExpression key(@Nullable ClassLoader loader) {
        String conflateBy = top().getConflateBy();
        String orderBy = keys(ConsumerKeys.class).getOrderBy();
        if (conflateBy != null) {
            return new KeyExpression("conflate-by", conflateBy, loader);
        }
        return orderBy == null ? null : new KeyExpression("consumer.order-by", orderBy, loader);
    }

    /**
     * {@code typed} is false for a {@code @Bean} ring, whose declaration says what it holds. A {@code durable} ring is
     * in a file.
     */
    RingSettings settings(boolean typed, boolean durable, @Nullable ClassLoader loader) {
        ConsumerKeys consumer = keys(ConsumerKeys.class);
        Map<String, GroupSettings> ofGroups = new LinkedHashMap<>();
        groups.forEach((group, definition) -> ofGroups.put(group, definition.settings(typed, durable, loader)));
        return new RingSettings(
                typed ? top().eventType() : Object.class,
                top().isExposeEvents(),
                consumer.drainSettings(durable),
                consumer.incurable(),
                key(loader),
                consumer.isAutoStart(),
                ofGroups,
                isForwarded,
                writtenAs,
                sections);
    }
}
