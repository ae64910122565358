package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;

/** The rings that the properties name, each with the defaults that apply to it. */
public final class RingCatalog {

    static final String DEAD_LETTER = "consumer.dead-letter";

    /** Defaults that are not meant for a {@code FailedEvent}. */
    private static final Set<String> NOT_FOR_DEAD_LETTERS =
            Set.of("type", "records.memory", "kafka.topic", "journal.codec");

    private static final List<String> ONLY_FOR_ONE_RING =
            List.of("consumer.order-by", "conflate-by", "journal.enabled");

    private final PropertyScan scan;
    private final RingKeys keys;
    private final Map<String, RingDefinition> rings = new LinkedHashMap<>();

    private RingCatalog(PropertyScan scan, RingKeys keys) {
        this.scan = scan;
        this.keys = keys;
        for (String key : ONLY_FOR_ONE_RING) {
            Setting setting = scan.defaults().get(key);
            if (setting != null && !setting.value().isEmpty()) {
                throw setting.refuse(
                        "cannot be a default, since it depends on a ring's events and readers",
                        "Set it under each ring that needs it.");
            }
        }
        keys.bind(scan.defaults().values()); // so that a bad default is reported even if no ring uses it
        scan.rings()
                .forEach(ring -> rings.put(RingNames.uniform(ring.name), define(ring.name, ring.values, ring.groups)));
    }

    public static RingCatalog read(Environment environment, RingKeys keys) {
        return new RingCatalog(new PropertyScan(environment, keys), keys);
    }

    /** This catalog, unless a property source that came later, such as a test's dynamic one, has changed a key. */
    public RingCatalog current(Environment environment) {
        PropertyScan now = new PropertyScan(environment, keys);
        return now.texts().equals(scan.texts()) ? this : new RingCatalog(now, keys);
    }

    /** What is allowed, but unlikely to mean what its author thinks. */
    List<String> doubts() {
        return Doubts.about(scan);
    }

    /** For each key that is written anywhere, also as a default or for a group, a section with only that key set. */
    public <K> Stream<K> written(Class<K> section) {
        return allSettings()
                .filter(setting -> keys.all().contains(setting.key()))
                .flatMap(setting -> keys.bind(List.of(setting)).values().stream())
                .filter(section::isInstance)
                .map(section::cast);
    }

    private Stream<Setting> allSettings() {
        return Stream.concat(
                scan.defaults().values().stream(), scan.rings().stream().flatMap(PropertyScan.Scanned::settings));
    }

    Collection<RingDefinition> all() {
        return rings.values();
    }

    /** For a name that no property has, the defaults alone. */
    RingDefinition get(String name) {
        RingDefinition known = rings.get(RingNames.uniform(name));
        return known != null ? known : define(name, Map.of(), Map.of());
    }

    private RingDefinition define(String name, Map<String, Setting> own, Map<String, Map<String, Setting>> groups) {
        Map<String, Setting> defaults = new LinkedHashMap<>(scan.defaults());
        String key = RingNames.uniform(name);
        if (defaultDeadLetterChain().contains(key)) {
            defaults.remove(DEAD_LETTER); // it would close a cycle
        }
        if (deadLetterRings().contains(key)) {
            defaults.keySet().removeAll(NOT_FOR_DEAD_LETTERS);
        }
        return new RingDefinition(name, own, groups, defaults, keys);
    }

    /** The default dead-letter ring, and those that its own dead letters go to in turn. */
    private Set<String> defaultDeadLetterChain() {
        Set<String> chain = new HashSet<>();
        follow(scan.defaults().values().stream(), chain);
        return chain;
    }

    private void follow(Stream<Setting> settings, Set<String> chain) {
        for (String ring : targetsIn(settings)) {
            if (chain.add(ring)) {
                follow(scan.settingsOf(ring), chain);
            }
        }
    }

    boolean holdsDeadLetters(String ring) {
        return deadLetterRings().contains(RingNames.uniform(ring));
    }

    private Set<String> deadLetterRings() {
        return targetsIn(allSettings());
    }

    private static Set<String> targetsIn(Stream<Setting> settings) {
        return settings.filter(setting -> setting.key().equals(DEAD_LETTER))
                .map(link -> RingNames.uniform(link.value()))
                .collect(Collectors.toSet());
    }
}
