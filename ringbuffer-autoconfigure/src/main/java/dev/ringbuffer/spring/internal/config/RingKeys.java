package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.RingNames;
import java.beans.PropertyDescriptor;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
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
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/** The keys of a ring, as the bean properties of its {@link KeySection}s declare them, and how their values are bound. */
public final class RingKeys {

    private final Supplier<? extends TopKeys> blank;
    private final Map<String, ResolvableType> types = new TreeMap<>();
    private final Map<String, String> byUniformSpelling = new HashMap<>();
    private final Set<String> uniformHeadings = new HashSet<>();

    /** {@code blank} gives the defaults, with a getter for each further section. */
    public RingKeys(Supplier<? extends TopKeys> blank) {
        this.blank = blank;
        sectionsOf(blank.get()).forEach(this::collect);
    }

    /** By heading, which is empty for the top and otherwise ends in a dot. */
    private static Map<String, KeySection> sectionsOf(TopKeys top) {
        Map<String, KeySection> sections = new LinkedHashMap<>(Map.of("", top));
        for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(top.getClass())) {
            if (KeySection.class.isAssignableFrom(property.getPropertyType())) {
                Object section = Objects.requireNonNull(ReflectionUtils.invokeMethod(property.getReadMethod(), top));
                sections.put(DataObjectPropertyName.toDashedForm(property.getName()) + ".", (KeySection) section);
            }
        }
        return sections;
    }

    private void collect(String heading, KeySection section) {
        uniformHeadings.add(RingNames.uniform(heading));
        for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(section.getClass())) {
            if (property.getWriteMethod() != null) {
                String key = heading + DataObjectPropertyName.toDashedForm(property.getName());
                types.put(key, ResolvableType.forMethodParameter(property.getWriteMethod(), 0));
                byUniformSpelling.put(RingNames.uniform(key), key);
            }
        }
    }

    static String headingOf(String key) {
        return key.substring(0, key.indexOf('.') + 1);
    }

    public Set<String> all() {
        return types.keySet();
    }

    @Nullable
    String canonical(String written) {
        return byUniformSpelling.get(RingNames.uniform(written));
    }

    /** Whether this is the ring itself, or a heading such as {@code consumer}. */
    boolean isHeading(String written) {
        return uniformHeadings.contains(RingNames.uniform(written));
    }

    /** The fix for an unknown key: the keys that it resembles, or else all. */
    String suggest(String written) {
        if (written.matches("(?i)(consumer\\.order|conflate).?by\\..*")) {
            return "YAML reads braces as a map. Write the parts of a key as a list, as in [tenant, id].";
        }
        if (written.matches("(?i)(consumer\\.)?(groups?|group.?id|after)(\\..*)?")) {
            return "A listener names its group, as in @RingListener(group = \"mail\"). That group's keys go below groups.mail.";
        }
        String wanted = RingNames.uniform(written);
        List<String> near = all().stream()
                .filter(key -> resembles(wanted, RingNames.uniform(key))
                        || resembles(wanted, RingNames.uniform(StringUtils.unqualify(key)))
                        || (written.contains(".") && RingNames.uniform(key).startsWith(wanted))
                        || RingNames.uniform(StringUtils.unqualify(written)).equals(RingNames.uniform(key)))
                .toList();
        if (isHeading(written)) {
            near = all().stream()
                    .filter(key -> RingNames.uniform(headingOf(key)).equals(wanted))
                    .toList();
        }
        if (!near.isEmpty()) {
            return "Did you mean " + String.join(" or ", near) + "?";
        }
        boolean ranOn = all().stream().anyMatch(key -> wanted.startsWith(RingNames.uniform(key)));
        return (ranOn ? "In YAML, a colon needs a space after it. " : "") + "Use one of the keys " + all()
                + ", or groups.<group>.<key> on a journal.";
    }

    /** The fix for an unknown key below a group's name. */
    String suggestInGroup(String written) {
        List<String> near = GroupKey.all(this).stream()
                .filter(key -> resembles(RingNames.uniform(written), RingNames.uniform(key)))
                .toList();
        return near.isEmpty()
                ? "A listener's annotation makes a group. Below groups.<its name>, use the keys " + GroupKey.all(this)
                        + "."
                : "Did you mean " + String.join(" or ", near) + "?";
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

    /** Returns the sections by heading. Binds one key at a time, so that an error can name it. */
    Map<String, KeySection> bind(Collection<Setting> settings) {
        TopKeys values = blank.get();
        for (Setting setting : settings) {
            ResolvableType type = Objects.requireNonNull(types.get(setting.key()));
            try {
                if (!setting.value().isEmpty()) {
                    bind(setting.key(), normalise(setting.value(), type), values);
                }
            } catch (BindException e) {
                throw refusal(setting, type);
            }
        }
        return sectionsOf(values);
    }

    private static void bind(String key, String value, TopKeys values) {
        new Binder(new MapConfigurationPropertySource(Map.of("ring." + key, value)))
                .bind("ring", Bindable.ofInstance(values));
    }

    /** Of a list with several items, it names the first that is wrong. */
    private RingConfigurationException refusal(Setting setting, ResolvableType type) {
        if (Collection.class.isAssignableFrom(type.toClass()) && setting.value().contains(",")) {
            for (String item : StringUtils.tokenizeToStringArray(setting.value(), ",")) {
                try {
                    bind(setting.key(), item, blank.get());
                } catch (BindException e) {
                    return setting.refuse(
                            "has the item '" + item + "', which is not valid", "Use " + describe(type) + ".");
                }
            }
        }
        return setting.refuse("is not valid", "Use " + describe(type) + ".");
    }

    /** People write {@code 50 ms}, {@code 4mb} and {@code both}, which Spring's parsers refuse. */
    private static String normalise(String value, ResolvableType declared) {
        Class<?> type = declared.toClass();
        Object[] choices = type == Set.class ? declared.getGeneric(0).toClass().getEnumConstants() : null;
        if (choices != null && value.equalsIgnoreCase("both")) {
            return StringUtils.arrayToCommaDelimitedString(choices);
        }
        if (type != Duration.class && type != DataSize.class) {
            return value;
        }
        return withUnitAttached(value);
    }

    static String withUnitAttached(String value) {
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
                int.class,
                "a whole number in range, without separators",
                boolean.class,
                "true or false",
                Boolean.class,
                "true or false",
                Duration.class,
                "a duration such as 50ms or 10s",
                DataSize.class,
                "a size such as 512KB or 4MB",
                Class.class,
                "the fully qualified name of a class on the class path");
        return forms.getOrDefault(type, "a valid " + type.getSimpleName());
    }
}
