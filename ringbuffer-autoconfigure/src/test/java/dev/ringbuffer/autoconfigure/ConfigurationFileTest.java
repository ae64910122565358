package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.Mode;
import dev.ringbuffer.spring.DumpTrigger;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.dump.DumpKeys;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.FileSystemResource;

/** Files that are easily misread, or that do not say what their authors think. */
@ExtendWith(OutputCaptureExtension.class)
class ConfigurationFileTest {

    @TempDir
    Path directory;

    /** Adds a source below those that are there. */
    private ApplicationContextRunner withFile(ApplicationContextRunner runner, String extension, String text)
            throws IOException {
        Path file = Files.writeString(Files.createTempFile(directory, "application", "." + extension), text);
        PropertySourceLoader loader =
                extension.equals("yml") ? new YamlPropertySourceLoader() : new PropertiesPropertySourceLoader();
        List<PropertySource<?>> sources = loader.load(file.toString(), new FileSystemResource(file));
        return runner.withInitializer(
                context -> sources.forEach(context.getEnvironment().getPropertySources()::addLast));
    }

    private ApplicationContextRunner yaml(String rings) throws IOException {
        return withFile(rings(), "yml", "ringbuffer:\n  rings: " + rings);
    }

    private static ApplicationContextRunner withVariable(ApplicationContextRunner runner, String name) {
        return runner.withInitializer(context -> context.getEnvironment()
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", Map.of(name, "7"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"yml", "properties"})
    void aNameStaysAsWrittenInAnyScript(String extension) throws IOException {
        List<String> names = List.of("größe", "bür", "café", "voilà", "注文", "заказы", "कि", "का", "📦", "🚚");
        String text = names.stream()
                .map(name -> "ringbuffer.rings." + name + ".capacity: " + (names.indexOf(name) + 1) + "\n")
                .collect(Collectors.joining("", "", "ringbuffer.rings.bür.consumer.dead-letter: voilà\n"));
        withVariable(withFile(rings(), extension, text), "RINGBUFFER_RINGS_GRÖSSE_CAPACITY")
                .run(context -> {
                    assertThat(context.getBean(Rings.class).names()).containsExactlyInAnyOrderElementsOf(names);
                    assertThat(names)
                            .map(name -> ring(context, name).capacity())
                            .containsExactly(7, 2, 3, 4, 5, 6, 7, 8, 9, 10);
                    assertThat(context.getBean("caféRing")).isSameAs(ring(context, "cafe\u0301"));
                });
    }

    @ParameterizedTest
    @CsvSource({"shard-1-11, shard-11-1", "shard-111, shard-1-11", "a-bc, ab-c", "c++, c", "maße, masse"})
    void refusesTwoNamesThatWouldMerge(String one, String other) throws IOException {
        assertRefused(
                yaml("{ %s: {capacity: 1}, %s: {capacity: 2} }".formatted(one, other)),
                "'" + one + "'",
                "'" + other + "'",
                "would be one");
    }

    @Test
    void spellingsOfOneNameAreOneRingAndOtherNamesAreNot() throws IOException {
        withVariable(
                        yaml("{ order-events: {capacity: 1}, orderEvents: {mode: mpmc}, shard-1-11: {capacity: 1} }"),
                        "RINGBUFFER_RINGS_SHARD111_CAPACITY")
                .run(context -> {
                    assertThat(context.getBean(Rings.class).names()).hasSize(2);
                    assertThat(ring(context, "ORDER_EVENTS"))
                            .extracting("mode", "capacity")
                            .containsExactly(Mode.MPMC, 1);
                    assertThat(ring(context, "shard-1-11").capacity()).isEqualTo(7);
                    assertThatThrownBy(() -> ring(context, "shard-11-1")).hasMessageContaining("There is no ring");
                });
    }

    @Test
    void variablesMayHaveTheApplicationsPrefix() {
        StandardEnvironment environment = new StandardEnvironment();
        environment
                .getPropertySources()
                .replace(
                        "systemEnvironment",
                        new SystemEnvironmentPropertySource(
                                "systemEnvironment",
                                Map.of("SHOP_RINGBUFFER_RINGS_A_CAPACITY", "7", "RINGBUFFER_RINGS_B_CAPACITY", "8")));
        try (var context =
                application().environment(environment).environmentPrefix("shop").run()) {
            assertThat(context.getBean(Rings.class).names()).containsExactly("a");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            { a: {consumer: {shutdown-timeout: 30}} } | read as milliseconds. Write 30s or 30ms
            { a: {consumer: {stall-timeout: 60}} }    | read as milliseconds. Write 60s or 60ms
            { defaults: {capacity: 5} }               | For defaults, use ringbuffer.defaults
            { a: {capacity: 5}, A: {capacity: 6} }    | is ignored: the same file
            { on: {capacity: 5} }                     | as the boolean true
            { 007: {capacity: 5} }                    | as the number 7
            """)
    void warnsOnceOfWhatWasHardlyMeant(String rings, String warning, CapturedOutput output) throws IOException {
        yaml(rings).run(context -> assertThat(context).hasNotFailed());
        assertThat(output).containsOnlyOnce("WARN").contains(warning);
    }

    @Test
    void warnsOfAnUndefinedPlaceholder(CapturedOutput output) throws IOException {
        yaml("{ a: {dump: {directory: '" + directory + "/${UNSET}'}} }")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(output)
                .containsOnlyOnce("WARN")
                .contains("${UNSET}", "placeholder that no property or variable defines");
    }

    @Test
    void doesNotWarnOfWhatIsPlain(CapturedOutput output) throws IOException {
        yaml("{ 7: {consumer: {shutdown-timeout: 30000, max-delay: 50}}, '007a': {capacity: 1}, 'on': {capacity: 1} }")
                .run(context -> assertThat(context.getBean(Rings.class).names()).containsExactly("007a", "7", "on"));
        assertThat(output).doesNotContain("WARN");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [orders, audit]                  | ringbuffer.rings is a list
            [{name: orders, capacity: 5}]    | ringbuffer.rings is a list
            { a.b: {capacity: 5} }           | needs brackets
            { orders: overwrite }            | is a value, where keys belong
            { orders: {dump: true} }         | dump.directory
            { orders: {capacity: "${SIZE}"} } | placeholder that no property or variable defines
            """)
    void namesTheCauseOfAMistake(String rings, String cause) throws IOException {
        assertRefused(yaml(rings), cause);
    }

    @Test
    void bothMeansEveryTrigger() throws IOException {
        yaml("{ a: {dump: {directory: '" + directory + "', on: both}} }")
                .run(context -> assertThat(context.getBean(RingRegistry.class)
                                .get("a")
                                .settings()
                                .keys(DumpKeys.class)
                                .getOn())
                        .containsExactlyInAnyOrder(DumpTrigger.values()));
    }

    @Test
    void aLaterProfileSwitchesASectionOffByEmptyingItsMainKey() throws IOException {
        withFile(
                        yaml("{ a: {dump: {directory: ''}, kafka: {topic: }} }"),
                        "yml",
                        "ringbuffer.rings.a: {dump: {directory: dumps, on: shutdown}, kafka: {topic: t, key: id}}")
                .run(context -> {
                    assertThat(context.getBean(RingRegistry.class).get("a").hasListeners())
                            .isFalse();
                    assertThatThrownBy(() -> context.getBean(Rings.class).dump("a"))
                            .hasMessageContaining("dump.directory");
                });
    }

    @ParameterizedTest
    @CsvSource({
        "defaults.enabled=off, false",
        "defaults.enabled=yes, true",
        "ringbuffers.enabled=no, false",
        "ringbuffers.enabled=, true"
    })
    void healthIsSwitchedInAnySpelling(String property, boolean enabled) {
        rings("a.capacity=1")
                .withPropertyValues("management.health." + property)
                .run(context -> assertThat(context.containsBean("ringBuffersHealthIndicator"))
                        .isEqualTo(enabled));
    }
}
