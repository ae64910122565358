package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.support.RingNames;
import java.beans.PropertyDescriptor;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/** The keys of a ring, as {@link RingProperties} declares them, and how their values are bound. */
final class RingKeys {

    static final String DEAD_LETTER = "consumer.dead-letter";

    /** Defaults that are not meant for a {@code FailedEvent}. */
    static final Set<String> NOT_FOR_DEAD_LETTERS = Set.of("type", "records.memory", "kafka.topic");

    private static final Map<String, ResolvableType> TYPES = new TreeMap<>();
    private static final Map<String, String> BY_UNIFORM_SPELLING = new HashMap<>();
    private static final Set<String> GROUPS = new HashSet<>();

    static {
        collect("", RingProperties.class);
    }

    private RingKeys() {}

    private static void collect(String prefix, Class<?> group) {
        GROUPS.add(RingNames.uniform(prefix));
        for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(group)) {
            String key = prefix + DataObjectPropertyName.toDashedForm(property.getName());
            if (property.getPropertyType().getEnclosingClass() == RingProperties.class) {
                collect(key + ".", property.getPropertyType());
            } else if (property.getWriteMethod() != null) {
                TYPES.put(key, ResolvableType.forMethodParameter(property.getWriteMethod(), 0));
                BY_UNIFORM_SPELLING.put(RingNames.uniform(key), key);
            }
        }
    }

    static Set<String> all() {
        return TYPES.keySet();
    }

    static @Nullable String canonical(String written) {
        return BY_UNIFORM_SPELLING.get(RingNames.uniform(written));
    }

    /** Whether this is the ring itself, or a heading such as {@code consumer}. */
    static boolean isGroup(String written) {
        return GROUPS.contains(RingNames.uniform(written));
    }

    /** The fix for an unknown key: the keys that it resembles, or else all. */
    static String suggest(String written) {
        String wanted = RingNames.uniform(written);
        List<String> near = all().stream()
                .filter(key -> resembles(wanted, RingNames.uniform(key))
                        || resembles(wanted, RingNames.uniform(StringUtils.unqualify(key))))
                .toList();
        if (!near.isEmpty()) {
            return "Did you mean " + String.join(" or ", near) + "?";
        }
        boolean ranOn = all().stream().anyMatch(key -> wanted.startsWith(RingNames.uniform(key)));
        return (ranOn ? "In YAML, a colon needs a space after it. " : "") + "Use one of the keys " + all() + ".";
    }

    /** Whether the two differ in at most two adjacent characters. */
    private static boolean resembles(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int prefix = 0;
        int suffix = 0;
        while (prefix < shorter && a.charAt(prefix) == b.charAt(prefix)) {
            prefix++;
        }
        while (prefix + suffix < shorter && a.charAt(a.length() - 1 - suffix) == b.charAt(b.length() - 1 - suffix)) {
            suffix++;
        }
        return Math.max(a.length(), b.length()) - prefix - suffix <= 2;
    }

    /** Binds one key at a time, so that an error can name it. */
    static RingProperties bind(Collection<Setting> settings) {
        RingProperties values = new RingProperties();
        for (Setting setting : settings) {
            ResolvableType type = Objects.requireNonNull(TYPES.get(setting.key()));
            try {
                if (!setting.value().isEmpty()) {
                    Map<String, String> one =
                            Map.of("ring." + setting.key(), normalise(setting.value(), type.toClass()));
                    new Binder(new MapConfigurationPropertySource(one)).bind("ring", Bindable.ofInstance(values));
                }
            } catch (BindException e) {
                throw setting.refuse("is not valid", "Use " + describe(type) + ".");
            }
        }
        return values;
    }

    /** People write {@code 50 ms} and {@code 4mb}, which Spring's parsers refuse. */
    private static String normalise(String value, Class<?> type) {
        if (type != Duration.class && type != DataSize.class) {
            return value;
        }
        return value.replaceFirst("(?<=\\d)\\h+(?=\\p{Alpha})", "").toUpperCase(Locale.ROOT);
    }

    private static String describe(ResolvableType declared) {
        Class<?> type = declared.toClass();
        if (Collection.class.isAssignableFrom(type)) {
            return "a list, each item " + describe(declared.getGeneric(0));
        }
        if (type.isEnum()) {
            return "one of "
                    + Stream.of(type.getEnumConstants())
                            .map(value ->
                                    value.toString().toLowerCase(Locale.ROOT).replace('_', '-'))
                            .collect(Collectors.joining(", "));
        }
        Map<Class<?>, String> forms = Map.of(
                int.class, "a whole number in range, without separators",
                boolean.class, "true or false",
                Duration.class, "a duration such as 50ms or 10s",
                DataSize.class, "a size such as 512KB or 4MB",
                Class.class, "the fully qualified name of a class on the class path");
        return forms.getOrDefault(type, "a valid " + type.getSimpleName());
    }
}
