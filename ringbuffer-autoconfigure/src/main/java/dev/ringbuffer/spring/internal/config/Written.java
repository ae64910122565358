package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.registry.RingNames;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ReflectionUtils;

/**
 * One property under {@code ringbuffer}, as its source has it. Boot's own view of names will not do: it drops every
 * letter outside ASCII, and cannot tell {@code shard-1-11} from {@code shard-11-1}.
 *
 * @param path the parts of its name below {@code ringbuffer}; never empty
 * @param value its value, with placeholders unresolved
 * @param origin where it was written
 * @param variable whether it is an environment variable
 */
record Written(List<Part> path, Object value, Origin origin, boolean variable) {

    /**
     * One part of a name.
     *
     * @param text as it was written
     * @param bracketed whether it stood in brackets, as a list's index does, and a YAML key that is no string
     */
    record Part(String text, boolean bracketed) {
        boolean isIndex() {
            return bracketed && text.matches("\\d+");
        }
    }

    private static final Pattern PART = Pattern.compile("\\[([^]]*)]|[^.\\[\\]]+");
    private static final Pattern NO_LETTERS = Pattern.compile("[^A-Za-z0-9]+");
    private static final Pattern INVISIBLE_ENDS = Pattern.compile("^[\\s\\h\\p{Cf}]+|[\\s\\h\\p{Cf}]+$");

    static List<Written> in(EnumerablePropertySource<?> source) {
        boolean variables = source instanceof SystemEnvironmentPropertySource;
        List<String> root = Stream.concat(Stream.of(prefixOf(source).split("[._]")), Stream.of("ringbuffer"))
                .filter(part -> !part.isEmpty())
                .map(Written::letters)
                .toList();
        List<Written> found = new ArrayList<>();
        for (String name : source.getPropertyNames()) {
            List<Part> parts = variables && !name.contains(".") ? partsOfVariable(name) : partsOf(name);
            boolean ours = parts.size() > root.size()
                    && parts.stream()
                            .limit(root.size())
                            .map(part -> letters(part.text))
                            .toList()
                            .equals(root);
            Object value = ours ? source.getProperty(name) : null;
            if (value != null) {
                found.add(new Written(
                        parts.subList(root.size(), parts.size()),
                        value,
                        PropertySourceOrigin.get(source, name),
                        variables));
            }
        }
        return found;
    }

    /** That of {@code SpringApplication.setEnvironmentPrefix}, whose interface is another in Boot 4. */
    private static String prefixOf(EnumerablePropertySource<?> source) {
        Method getter = source instanceof SystemEnvironmentPropertySource
                ? ReflectionUtils.findMethod(source.getClass(), "getPrefix")
                : null;
        if (getter == null) {
            return "";
        }
        ReflectionUtils.makeAccessible(getter);
        return ReflectionUtils.invokeMethod(getter, source) instanceof String prefix ? prefix : "";
    }

    /** Leaves out a byte order mark too, however that was decoded. */
    private static String letters(String text) {
        return NO_LETTERS.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
    }

    private static List<Part> partsOf(String name) {
        return PART.matcher(name)
                .results()
                .map(part -> part.group(1) == null ? part(part.group(), false) : part(part.group(1), true))
                .toList();
    }

    private static List<Part> partsOfVariable(String name) {
        return Stream.of(name.toLowerCase(Locale.ROOT).split("_"))
                .filter(text -> !text.isEmpty())
                .map(text -> part(text, text.chars().allMatch(Character::isDigit)))
                .toList();
    }

    private static Part part(String text, boolean bracketed) {
        return new Part(INVISIBLE_ENDS.matcher(RingNames.decoded(text)).replaceAll(""), bracketed);
    }

    /** Whether it is an item of a list that is the value of a key. */
    boolean isListItem() {
        return path.size() > 2 && path.get(path.size() - 1).isIndex();
    }

    boolean isLaterListItem() {
        return isListItem() && !path.get(path.size() - 1).text().matches("0+");
    }

    /** The texts of the path, without the index of a list item. */
    List<String> texts() {
        return path.stream()
                .limit(path.size() - (isListItem() ? 1L : 0L))
                .map(Part::text)
                .toList();
    }
}
