package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.internal.Names;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** How ring names are compared, and turned into bean names and property keys. */
public final class RingNames {

    private static final String KEPT = Names.KEPT;
    private static final Pattern SEPARATORS = Names.SEPARATORS;
    private static final Pattern NO_SIGN = Pattern.compile("[" + KEPT + "\\p{Z}\\p{C}._-]+");
    private static final Pattern WORD_BREAKS = Pattern.compile(SEPARATORS.pattern() + "|(?<=\\p{Ll})(?=\\p{Lu})");

    private RingNames() {}

    /** The form in which names are equal: without case and separators, as Spring compares property names. */
    public static String uniform(String name) {
        return Names.uniform(decoded(name));
    }

    private static String lettersOf(String name) {
        return Names.lettersOf(decoded(name));
    }

    private static String composed(String name) {
        return Normalizer.normalize(decoded(name), Normalizer.Form.NFC);
    }

    /** Undoes Boot's reading of a {@code .properties} file as ISO 8859-1, if it was UTF-8. */
    public static String decoded(String name) {
        if (name.chars().allMatch(c -> c < 0x80) || name.chars().anyMatch(c -> c > 0xFF)) {
            return name;
        }
        String decoded = new String(name.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
        return decoded.contains("\uFFFD") ? name : decoded;
    }

    /**
     * Whether two names of one uniform form cannot be spellings of one name, because each breaks words where the other
     * does not, as {@code shard-1-11} and {@code shard-11-1} do.
     */
    public static boolean clash(String one, String other) {
        if (one.equals(other)) {
            return false;
        }
        Set<Integer> ones = breaksOf(one, false);
        Set<Integer> others = breaksOf(other, false);
        return !ones.containsAll(others) && !others.containsAll(ones);
    }

    /**
     * As {@link #clash}, where both could be written out in full: {@code a-1-2} is not {@code a-12}, nor {@code c++}
     * {@code c}.
     */
    public static boolean clashInFull(String one, String other) {
        return clash(one, other)
                || !breaksOf(one, true).equals(breaksOf(other, true))
                || !signsOf(one).equals(signsOf(other))
                || !lettersOf(one)
                        .toLowerCase(Locale.ROOT)
                        .equals(lettersOf(other).toLowerCase(Locale.ROOT));
    }

    private static String signsOf(String name) {
        return NO_SIGN.matcher(composed(name)).replaceAll("");
    }

    /** Where words begin, in the uniform form. A break between a letter and a digit says nothing, and is left out. */
    private static Set<Integer> breaksOf(String name, boolean onlyInNumbers) {
        Set<Integer> breaks = new HashSet<>();
        StringBuilder before = new StringBuilder();
        for (String word : WORD_BREAKS.split(composed(name), -1)) {
            if (!word.isEmpty() && !before.isEmpty()) {
                boolean digit = Character.isDigit(word.charAt(0));
                if (digit == Character.isDigit(before.charAt(before.length() - 1)) && (digit || !onlyInNumbers)) {
                    breaks.add(before.length());
                }
            }
            before.append(word);
        }
        return breaks;
    }

    /** The name with a dash for each separator. */
    public static String dashed(String name) {
        return name.replaceAll("[^" + KEPT + "]", "-");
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
