package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.spring.internal.registry.RingNames;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.OriginProvider;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.io.Resource;

/** Finds properties that work, but most likely not as they were meant. Each doubt is a sentence or two for the log. */
final class Doubts {

    /** The durations that people think of in seconds. */
    private static final Set<String> LONG_DURATIONS = Set.of(
            "consumer.shutdown-timeout",
            "consumer.stall-timeout",
            "consumer.max-backoff",
            "dump.min-interval",
            "journal.sync");

    private final List<String> found = new ArrayList<>();

    private Doubts() {}

    static List<String> about(PropertyScan scan) {
        Doubts doubts = new Doubts();
        scan.defaults().values().forEach(doubts::checkValue);
        doubts.checkDefaultDirectory(scan);
        scan.partialLists.forEach(list ->
                doubts.found.add(list.describe("has no item 0, and replaces the list of any other source all the same")
                        + " Write the whole list in one place."));
        for (PropertyScan.Scanned ring : scan.rings()) {
            ring.spellings.forEach(doubts::checkName);
            ring.settings().forEach(doubts::checkValue);
            ring.ignored.forEach(
                    setting -> doubts.found.add(
                            setting.describe(
                                    "is ignored: the same file sets that key under another spelling of the name, and both mean one ring")));
        }
        return doubts.found.stream()
                .map(doubt -> doubt.replaceAll("\\p{Cntrl}", " "))
                .toList();
    }

    private void checkValue(Setting setting) {
        if (setting.hasPlaceholder()) {
            found.add(setting.describe(Setting.UNRESOLVED + ", and is used as it stands") + " " + Setting.DEFINE_IT);
        } else if (setting.key().endsWith(".directory")
                && setting.value()
                        .matches("(?i)true|false|on|off|none|null|[\"'].*[\"']|(~|\\$|file:|classpath:).*|.*\\s#.*")) {
            found.add(setting.describe("is taken as it stands for the name of a directory")
                    + " Write a plain path, without quotes, a prefix or a comment, or an empty value for none.");
        } else if (LONG_DURATIONS.contains(setting.key()) && setting.value().matches("[1-9]\\d{0,2}")) {
            found.add(setting.describe("has no unit, and is read as milliseconds")
                    + " Write %1$ss or %1$sms.".formatted(setting.value()));
        }
    }

    private void checkDefaultDirectory(PropertyScan scan) {
        Setting directory = scan.defaults().get("journal.directory");
        if (directory != null
                && !directory.value().isEmpty()
                && scan.rings().stream().noneMatch(ring -> ring.values.containsKey("journal.enabled"))) {
            found.add(directory.describe("puts no ring into a file")
                    + " Set journal.enabled=true for each ring that is to use it.");
        }
    }

    private void checkName(String name, Written place) {
        if (RingNames.uniform(name).equals("defaults")) {
            found.add(("ringbuffer.rings.%s (%s) makes a ring of that name, and no other ring gets its keys."
                            + " For defaults, use ringbuffer.defaults: in YAML, indent it as far as rings.")
                    .formatted(name, place.origin()));
        } else if (place.path().get(1).bracketed() && yamlHasChanged(name, place.origin())) {
            found.add(("YAML has read the name of a ring as the %s %s (%s), so that is the ring's name."
                            + " To keep a name such as on or 007 as it is written, put it in quotes.")
                    .formatted(name.matches("true|false") ? "boolean" : "number", name, place.origin()));
        }
    }

    /** Only the file still has the name as it was written. */
    private static boolean yamlHasChanged(String name, Origin origin) {
        Origin inFile = origin instanceof OriginProvider wrapper ? wrapper.getOrigin() : origin;
        Resource file = inFile instanceof TextResourceOrigin text ? text.getResource() : null;
        if (file == null || !name.matches("true|false|-?[\\d.E]+")) {
            return false;
        }
        try {
            return !Pattern.compile("(?m)(^|[\\s{,\\[])" + Pattern.quote(name) + "(]|\\s*:)")
                    .matcher(file.getContentAsString(StandardCharsets.ISO_8859_1))
                    .find();
        } catch (IOException e) {
            return false;
        }
    }
}
