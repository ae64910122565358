package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;

/**
 * Collects every property under {@code ringbuffer}, by ring and key, in Spring's order of precedence. Binding straight to
 * a map would make two rings of {@code http-trace} and {@code RINGBUFFER_RINGS_HTTPTRACE_…}, and would ignore typos.
 */
final class PropertyScan {

    /** The keys under one name. */
    static final class Scanned {
        String name;
        final Map<String, Setting> values = new LinkedHashMap<>();

        /** By the uniform names of the groups. */
        final Map<String, Map<String, Setting>> groups = new LinkedHashMap<>();

        /** Each way in which the name was written, with a place where it was. */
        final Map<String, Written> spellings = new LinkedHashMap<>();

        /** Values that lost to another in their own source, under another spelling of the name. */
        final List<Setting> ignored = new ArrayList<>();

        Scanned(String name) {
            this.name = name;
        }

        /** With those of the groups. */
        Stream<Setting> settings() {
            return Stream.concat(Stream.of(values), groups.values().stream()).flatMap(each -> each.values().stream());
        }
    }

    private final Map<String, Setting> defaults = new LinkedHashMap<>();
    private final Map<String, Scanned> rings = new LinkedHashMap<>();

    /** Lists without a first item, whose author most likely meant to add to the list of another source. */
    final List<Setting> partialLists = new ArrayList<>();

    private final RingKeys keys;
    private final PropertySourcesPlaceholdersResolver placeholders;

    PropertyScan(Environment environment, RingKeys keys) {
        this.keys = keys;
        this.placeholders = new PropertySourcesPlaceholdersResolver(environment);
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source.getUnderlyingSource() instanceof EnumerablePropertySource<?> listed) {
                scan(listed);
            }
        }
        for (Scanned ring : rings.values()) {
            if (ring.settings().findAny().isEmpty()) {
                throw new RingConfigurationException(
                        "Ring '%s' has no key, and a ring needs at least one.".formatted(ring.name),
                        "Add one, such as %s=producer-consumer.".formatted(RingNames.property(ring.name, "mode")));
            }
        }
    }

    Map<String, Setting> defaults() {
        return defaults;
    }

    Collection<Scanned> rings() {
        return rings.values();
    }

    Stream<Setting> settingsOf(String ring) {
        Scanned scanned = rings.get(RingNames.uniform(ring));
        return scanned == null ? Stream.empty() : scanned.settings();
    }

    /** What was found, without where: the text under each full key, with the ring's name as it is spelled. */
    Map<String, String> texts() {
        Map<String, String> texts = new HashMap<>();
        defaults.forEach((key, setting) -> texts.put(setting.property(), setting.value()));
        for (Scanned ring : rings.values()) {
            ring.settings()
                    .forEach(setting -> texts.put(RingNames.property(ring.name, setting.written()), setting.value()));
        }
        return texts;
    }

    private void scan(EnumerablePropertySource<?> source) {
        Map<String, Setting> found = new LinkedHashMap<>();
        Set<String> whole = new HashSet<>();
        for (Written property : Written.in(source)) {
            Setting setting = read(property);
            if (setting != null) {
                if (!property.isLaterListItem()) {
                    whole.add(setting.property());
                }
                found.merge(
                        setting.property(),
                        setting,
                        (first, next) -> property.isListItem()
                                ? new Setting(
                                        first.ring(),
                                        first.group(),
                                        first.key(),
                                        first.value() + "," + next.value(),
                                        first.origin())
                                : next);
            }
        }
        for (Setting setting : found.values()) {
            if (!whole.contains(setting.property())) {
                partialLists.add(setting);
            }
            String ring = setting.ring();
            Setting first = placeOf(setting).putIfAbsent(setting.key(), setting);
            if (ring != null
                    && first != null
                    && first.equals(found.get(first.property()))
                    && !first.value().equals(setting.value())) {
                Objects.requireNonNull(rings.get(RingNames.uniform(ring)))
                        .ignored
                        .add(setting);
            }
        }
    }

    private Map<String, Setting> placeOf(Setting setting) {
        if (setting.ring() == null) {
            return defaults;
        }
        Scanned ring = Objects.requireNonNull(rings.get(RingNames.uniform(setting.ring())));
        return setting.group() == null
                ? ring.values
                : ring.groups.computeIfAbsent(RingNames.uniform(setting.group()), any -> new LinkedHashMap<>());
    }

    /** Null for what is no key of a ring or of the defaults, but no mistake either. */
    private @Nullable Setting read(Written property) {
        List<String> path = property.texts();
        boolean variable = property.variable();
        String text = String.valueOf(placeholders.resolvePlaceholders(property.value()));
        String value = trim(text);
        boolean empty = value.isEmpty() || value.equals("{}");
        String section = RingNames.uniform(path.get(0));
        if (section.equals("defaults") || (section.equals("rings") && path.size() > 1)) {
            int keyStart = section.equals("defaults") ? 1 : variable ? startOfKey(path) : 2;
            String ring = keyStart == 1 ? null : String.join("-", path.subList(1, keyStart));
            List<String> below = path.subList(keyStart, path.size());
            if (GroupKey.isUnderHeading(below)) {
                return readGroupKey(ring, below, empty ? "" : trim(RingNames.decoded(text)), property);
            }
            // YAML reads the key "on" as the boolean true.
            String written = String.join(".", below).replaceFirst("(?i)^dump\\.true$", "dump.on");
            String key = keys.canonical(written);
            if (key == null && (!empty || !keys.isHeading(written))) {
                throw unknownKey(new Setting(ring, null, written, value, property.origin()), property);
            }
            if (ring != null) {
                noteRing(ring, property);
            }
            if (key != null) {
                return new Setting(
                        ring,
                        null,
                        key,
                        key.equals(RingCatalog.DEAD_LETTER) || key.equals("journal.directory")
                                ? trim(RingNames.decoded(text))
                                : value,
                        property.origin());
            }
        } else if (!variable && !section.matches("enabled|maxrings") && !(section.equals("rings") && empty)) {
            // Variables are spared: Kubernetes sets RINGBUFFER_PORT for a service of that name.
            throw new RingConfigurationException(
                    "ringbuffer.%s is an unknown key.".formatted(String.join(".", path)),
                    "Use ringbuffer.rings.<name>.<key>, ringbuffer.defaults.<key>, ringbuffer.max-rings or ringbuffer.enabled.");
        }
        return null;
    }

    /** An empty heading counts as a key of its group, so that it can ask for the group {@code default}. */
    private @Nullable Setting readGroupKey(@Nullable String ring, List<String> path, String value, Written property) {
        Setting asWritten = new Setting(ring, null, String.join(".", path), value, property.origin());
        if (path.size() == 1 && value.isEmpty()) {
            return null;
        } else if (ring == null) {
            throw asWritten.refuse(
                    "cannot be a default, since it depends on a ring's listeners",
                    "Set it under each ring that needs it.");
        }
        GroupKey key = path.size() == 2 && value.isEmpty()
                ? new GroupKey(path.get(1), "")
                : GroupKey.parse(path, property.variable(), keys);
        if (key == null) {
            String problem = path.size() > 2
                    ? "is an unknown key"
                    : property.isListItem() ? "is a list, where keys belong" : "is a value, where keys belong";
            throw asWritten.refuse(
                    problem,
                    keys.suggestInGroup(path.size() > 2 ? String.join(".", path.subList(2, path.size())) : ""));
        }
        noteRing(ring, property);
        return new Setting(ring, key.group(), key.key(), value, property.origin());
    }

    /** A variable has underscores for dots, and perhaps for dashes too, so its ring name ends where a key begins. */
    private int startOfKey(List<String> path) {
        return IntStream.range(2, path.size())
                .filter(i -> keys.canonical(String.join(".", path.subList(i, path.size()))) != null
                        || GroupKey.parse(path.subList(i, path.size()), true, keys) != null)
                .findFirst()
                .orElse(2);
    }

    /** Sources come in falling precedence, and the last spelling wins: an override does not rename a ring. */
    private void noteRing(String name, Written property) {
        Scanned ring = rings.computeIfAbsent(RingNames.uniform(name), key -> new Scanned(name));
        ring.spellings.forEach((other, place) -> {
            if ((property.variable() || place.variable())
                    ? RingNames.clash(name, other)
                    : RingNames.clashInFull(name, other)) {
                throw new RingConfigurationException(
                        "The rings '%s' (%s) and '%s' (%s) would be one, since names are compared by their letters and digits alone."
                                .formatted(other, place.origin(), name, property.origin()),
                        "Make their letters or digits differ, as in shard-01-11 and shard-11-01. If they are one ring, spell it one way.");
            }
        });
        ring.spellings.merge(name, property, (known, fresh) -> known.variable() ? fresh : known);
        if (!property.variable()) {
            ring.name = name;
        }
    }

    private RingConfigurationException unknownKey(Setting setting, Written property) {
        String ring = setting.ring();
        String layout =
                "Give each ring its name as a key, and its own keys below that, as in ringbuffer.rings.orders.mode=producer-consumer.";
        if (ring != null
                && !property.variable()
                && property.path().get(1).isIndex()
                && (setting.key().isEmpty() || ring.equals("0"))) {
            return new RingConfigurationException(
                    "ringbuffer.rings is a list (%s), but must be a map from each ring's name to its keys."
                            .formatted(property.origin()),
                    layout);
        }
        if (keys.isHeading(setting.key())) {
            return setting.refuse(
                    property.isListItem() ? "is a list, where keys belong" : "is a value, where keys belong",
                    setting.key().isEmpty() ? layout : keys.suggest(setting.key()));
        }
        boolean dotted = ring != null
                && keys.canonical(setting.key().replaceFirst("^[^.]*\\.", "")) != null
                && setting.key().contains(".");
        return setting.refuse(
                "is an unknown key",
                keys.suggest(setting.key())
                        + (dotted ? " A ring's name with a dot needs brackets, as in '[a.b]'." : ""));
    }

    private static String trim(String text) {
        return text.replaceAll("^[\\s\\h]+|[\\s\\h]+$", "");
    }
}
