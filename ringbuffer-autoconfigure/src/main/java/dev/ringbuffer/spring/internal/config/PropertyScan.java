package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Collects every property under {@code ringbuffer}, by ring and key, in Spring's order of precedence. Binding straight to
 * a map would make two rings of {@code http-trace} and {@code RINGBUFFER_RINGS_HTTPTRACE_…}, and would ignore typos.
 */
final class PropertyScan {

    /** The keys under one name. */
    static final class Scanned {
        String name;
        final Map<String, Setting> values = new LinkedHashMap<>();

        Scanned(String name) {
            this.name = name;
        }
    }

    private static final ConfigurationPropertyName ROOT = ConfigurationPropertyName.of("ringbuffer");

    private final Map<String, Setting> defaults = new LinkedHashMap<>();
    private final Map<String, Scanned> rings = new LinkedHashMap<>();
    private final RingKeys keys;
    private final PropertySourcesPlaceholdersResolver placeholders;

    PropertyScan(Environment environment, RingKeys keys) {
        this.keys = keys;
        this.placeholders = new PropertySourcesPlaceholdersResolver(environment);
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                scan(listed);
            }
        }
        for (Scanned ring : rings.values()) {
            if (ring.values.isEmpty()) {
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

    Map<String, Setting> valuesOf(String ring) {
        Scanned scanned = rings.get(RingNames.uniform(ring));
        return scanned == null ? Map.of() : scanned.values;
    }

    /** What was found, without where: the text under each full key, with the ring's name as it is spelled. */
    Map<String, String> texts() {
        Map<String, String> texts = new HashMap<>();
        defaults.forEach((key, setting) -> texts.put(setting.property(), setting.value()));
        for (Scanned ring : rings.values()) {
            ring.values.forEach((key, setting) -> texts.put(RingNames.property(ring.name, key), setting.value()));
        }
        return texts;
    }

    private void scan(IterableConfigurationPropertySource source) {
        boolean variables = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
        Map<String, Setting> found = new LinkedHashMap<>();
        for (ConfigurationPropertyName name : source.filter(ROOT::isAncestorOf)) {
            ConfigurationProperty property = source.getConfigurationProperty(name);
            Setting setting = property == null ? null : read(name, property, variables);
            if (setting != null) {
                boolean listItem = name.isNumericIndex(name.getNumberOfElements() - 1);
                found.merge(
                        setting.property(),
                        setting,
                        (first, next) -> listItem
                                ? new Setting(
                                        first.ring(), first.key(), first.value() + "," + next.value(), first.origin())
                                : next);
            }
        }
        for (Setting setting : found.values()) {
            String ring = setting.ring();
            (ring == null ? defaults : ring(ring, variables).values).putIfAbsent(setting.key(), setting);
        }
    }

    /** Null for what is no key of a ring or of the defaults, but no mistake either. */
    private @Nullable Setting read(ConfigurationPropertyName name, ConfigurationProperty property, boolean variable) {
        int length = name.getNumberOfElements();
        boolean listItem = length > 3 && name.isNumericIndex(length - 1);
        List<String> path = IntStream.range(1, listItem ? length - 1 : length)
                .mapToObj(i -> name.getElement(i, Form.ORIGINAL))
                .toList();
        String value = trim(String.valueOf(placeholders.resolvePlaceholders(property.getValue())));
        boolean empty = value.isEmpty() || value.equals("{}");
        String section = RingNames.uniform(path.get(0));
        if (section.equals("defaults") || (section.equals("rings") && path.size() > 1)) {
            int keyStart = section.equals("defaults") ? 1 : variable ? startOfKey(path) : 2;
            String ring = keyStart == 1 ? null : String.join("-", path.subList(1, keyStart));
            // YAML reads the key "on" as the boolean true.
            String written =
                    String.join(".", path.subList(keyStart, path.size())).replaceFirst("(?i)^dump\\.true$", "dump.on");
            String key = keys.canonical(written);
            if (key != null) {
                return new Setting(ring, key, value, property.getOrigin());
            }
            if (!empty || !keys.isHeading(written)) {
                throw new Setting(ring, written, value, property.getOrigin())
                        .refuse("is an unknown key", keys.suggest(written));
            }
            if (ring != null) {
                ring(ring, variable);
            }
        } else if (!variable && !section.equals("enabled") && !(section.equals("rings") && empty)) {
            // Variables are spared: Kubernetes sets RINGBUFFER_PORT for a service of that name.
            throw new RingConfigurationException(
                    "ringbuffer.%s is an unknown key.".formatted(String.join(".", path)),
                    "Use ringbuffer.rings.<name>.<key>, ringbuffer.defaults.<key> or ringbuffer.enabled.");
        }
        return null;
    }

    /** A variable has underscores for dots, and perhaps for dashes too, so its ring name ends where a key begins. */
    private int startOfKey(List<String> path) {
        return IntStream.range(2, path.size())
                .filter(i -> keys.canonical(String.join(".", path.subList(i, path.size()))) != null)
                .findFirst()
                .orElse(2);
    }

    /** Sources come in falling precedence, and the last spelling wins: an override does not rename a ring. */
    private Scanned ring(String name, boolean variable) {
        Scanned ring = rings.computeIfAbsent(RingNames.uniform(name), key -> new Scanned(name));
        if (!variable) {
            ring.name = name;
        }
        return ring;
    }

    private static String trim(String text) {
        return text.replaceAll("^[\\s\\h]+|[\\s\\h]+$", "");
    }
}
