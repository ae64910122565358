package dev.ringbuffer.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.internal.config.RingKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentationTest {

    private static final Path ROOT = Path.of("..");
    private static final RingKeys KEYS = new RingKeys(RingProperties::new);
    private static final String DEFAULTS = "ringbuffer.defaults.";

    @Test
    void thePropertiesPageHasTheMetadatasKeysAndDefaults() throws IOException {
        List<Map<String, Object>> metadata = Apps.propertyMetadata();
        Map<String, String> declared = new TreeMap<>();
        for (Map<String, Object> property : metadata) {
            String name = (String) property.get("name");
            assertThat((String) property.get("description")).as(name).isNotBlank();
            if (name.startsWith(DEFAULTS)) {
                declared.put(
                        name.substring(DEFAULTS.length()), String.valueOf(property.getOrDefault("defaultValue", "")));
            }
        }
        Map<String, String> documented = find(
                        "^\\| `([a-z.-]+)` \\| `?(.*?)`? ?\\|", ROOT.resolve("docs/properties.md"))
                .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
        assertThat(documented)
                .containsExactlyInAnyOrderEntriesOf(declared)
                .containsOnlyKeys(
                        Stream.concat(KEYS.all().stream(), Stream.of("groups")).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"docs/recipes.md", "docs/testing.md", "docs/reactive.md"})
    void snippetsAreCopiesOfTheSourcesThatTheyName(String page) throws IOException {
        List<MatchResult> snippets = find("(?s)<!-- (\\S+) -->\\n```\\w+\\n(.*?)```", ROOT.resolve(page))
                .toList();
        assertThat(snippets)
                .hasSize((int) find("^```\\w+", ROOT.resolve(page)).count())
                .isNotEmpty()
                .allSatisfy(snippet -> assertThat(Files.readString(ROOT.resolve(snippet.group(1))))
                        .containsIgnoringWhitespaces(snippet.group(2)));
    }

    @Test
    void linksLeadSomewhere() throws IOException {
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList()) {
                for (MatchResult link :
                        find("\\]\\((?!http)([^)#]*)(?:#([^)]+))?\\)", page).toList()) {
                    Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                    assertThat(target).as("in %s", page).exists();
                    if (link.group(2) != null) {
                        assertThat(anchorsOf(target))
                                .as("%s in %s", link.group(), page)
                                .contains(link.group(2));
                    }
                }
            }
        }
    }

    /** As GitHub makes them of headings. */
    private static Stream<String> anchorsOf(Path page) throws IOException {
        return find("^#+ (.+)", page)
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'));
    }

    private static Stream<MatchResult> find(String regex, Path file) throws IOException {
        return Pattern.compile(regex, Pattern.MULTILINE)
                .matcher(Files.readString(file))
                .results();
    }
}
