package dev.ringbuffer.spring.internal.registry;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** How ring names are compared, and turned into bean names and property keys. */
public final class RingNames {

    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]+");

    private RingNames() {}

    /** The form in which names are equal: letters and digits only, as Spring compares property names. */
    public static String uniform(String name) {
        return SEPARATORS.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** {@code http-trace} gives {@code httpTraceRing}. */
    public static String beanName(String name) {
        String camel = Stream.of(SEPARATORS.split(name))
                .map(word -> word.equals(word.toUpperCase(Locale.ROOT)) ? word.toLowerCase(Locale.ROOT) : word)
                .map(StringUtils::capitalize)
                .collect(Collectors.joining());
        return StringUtils.uncapitalize(camel) + "Ring";
    }

    public static String property(String name, String key) {
        return "ringbuffer.rings." + name + "." + key;
    }
}
