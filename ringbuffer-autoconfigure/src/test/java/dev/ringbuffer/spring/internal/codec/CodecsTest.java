package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.Apps;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.StoredError;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** The forms in which events are stored. */
@ExtendWith(OutputCaptureExtension.class)
class CodecsTest extends InFile {

    public interface Event {}

    public record Placed(long id, BigDecimal total, LocalDate day) implements Event {}

    public enum Signal implements Event {
        STOP {
            @Override
            public String toString() {
                return name();
            }
        }
    }

    public record Broken(int id) implements Event {
        public String getSecret() {
            return Integer.toString(Integer.parseInt("secret"));
        }
    }

    public record Renamed(long id, BigDecimal total, LocalDate day) {}

    private static final Placed PLACED = new Placed(1, new BigDecimal("0.10"), LocalDate.of(2020, 1, 2));

    static Stream<Arguments> events() {
        return Stream.of(
                Arguments.of(byte[].class, new byte[] {0, -1}),
                Arguments.of(String.class, "@Grüße\n"),
                Arguments.of(String.class, ""),
                Arguments.of(Long.class, 7L),
                Arguments.of(Placed.class, PLACED),
                Arguments.of(Event.class, PLACED),
                Arguments.of(Event.class, Signal.STOP),
                Arguments.of(Number.class, 7L),
                Arguments.of(Map.class, Map.of("a", List.of(1))));
    }

    @ParameterizedTest
    @MethodSource("events")
    void anEventComesBackAfterARestart(Class<?> type, Object event) {
        orders(type).run(context -> offer(context, "orders", event));

        orders(type).run(context -> assertThat(ring(context, "orders").poll()).isEqualTo(event));
    }

    @Test
    void aCapturedCallComesBackAsJsonWithAStandInForItsError() {
        CapturedCall call = new CapturedCall(
                "A#b",
                Arrays.asList(Map.of("sum", new BigDecimal("12345678901234567.89")), null),
                null,
                new IOException("no"),
                Instant.EPOCH,
                Duration.ofNanos(5));
        orders(CapturedCall.class).run(context -> {
            offer(context, "orders", call);
            CapturedCall copy = (CapturedCall) ring(context, "orders").poll();

            assertThat(copy).usingRecursiveComparison().ignoringFields("error").isEqualTo(call);
            assertThat(copy.error())
                    .isInstanceOf(StoredError.class)
                    .hasMessage("no")
                    .hasToString("java.io.IOException: no");
        });
    }

    @Test
    void theApplicationsMapperIsUsed() throws IOException {
        try (ConfigurableApplicationContext context = application(Apps.Everything.class)
                .properties(
                        "ringbuffer.rings.orders.type=" + Placed.class.getName(),
                        "ringbuffer.rings.orders.journal.directory=" + directory,
                        "ringbuffer.rings.orders.journal.size=4KB",
                        "spring.jackson.property-naming-strategy=UPPER_CAMEL_CASE")
                .run()) {
            offer(context, "orders", PLACED);
            assertThat(ring(context, "orders").snapshot()).containsExactly(PLACED);
        }
        assertThat(Files.readString(directory.resolve("orders.journal"), StandardCharsets.ISO_8859_1))
                .contains("\"Total\":0.10");
    }

    @Test
    void theRingsOwnClassCanBeRenamed() {
        orders(Placed.class).run(context -> offer(context, "orders", PLACED));

        orders(Renamed.class)
                .run(context -> assertThat(ring(context, "orders").poll())
                        .isEqualTo(new Renamed(1, PLACED.total(), PLACED.day())));
    }

    @Test
    void aSubtypeThatIsGoneBecomesALetterWithItsBytesAndNoForeignClassIsLoaded() {
        String gone = "@com.acme.Gone\n{}";
        String foreign = "@" + Renamed.class.getName() + "\n{}";
        orders(String.class)
                .run(context ->
                        offer(context, "orders", gone, foreign, "@../x", "@" + Signal.class.getName() + "\n\"STOP\""));
        List<String> loaded = new CopyOnWriteArrayList<>();
        List<Object> seen = new CopyOnWriteArrayList<>();

        orders(
                        Event.class,
                        "orders.consumer.dead-letter=failed",
                        "orders.consumer.max-attempts=-1",
                        "failed.journal.enabled=true")
                .withClassLoader(new FilteredClassLoader((String name) -> !loaded.add(name)))
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    rings.listen("orders", Event.class, seen::addAll);
                    flush(context);

                    assertThat(seen).containsExactly(Signal.STOP);
                    assertThat(rings.get("failed", FailedEvent.class).snapshot())
                            .extracting(letter -> new String((byte[]) letter.event(), StandardCharsets.UTF_8))
                            .containsExactly(gone, foreign, "@../x");
                    assertThat(rings.replay("failed", 9)).isZero();
                    assertThat(rings.consumerStats("orders").deadLettered()).isEqualTo(3);
                });
        assertThat(loaded).contains(Signal.class.getName()).doesNotContain(Renamed.class.getName(), "com.acme.Gone");
    }

    public sealed interface Family {
        record Child(int id) implements Family {}
    }

    @Test
    void aSealedFamilyCanMove() {
        orders(String.class).run(context -> offer(context, "orders", "@com.acme.Before$Child\n{\"id\":1}"));

        orders(Family.class)
                .run(context -> assertThat(ring(context, "orders").poll()).isEqualTo(new Family.Child(1)));
    }

    static class Reader {
        final List<Event> seen = new CopyOnWriteArrayList<>();

        @RingListener("orders")
        void on(Event event) {
            seen.add(event);
        }
    }

    @Test
    void aLetterOfBytesIsReplayedOnceItsClassIsBack(CapturedOutput log) {
        ApplicationContextRunner app =
                orders(Event.class, "orders.consumer.dead-letter=failed", "failed.journal.enabled=true");
        app.run(context -> offer(context, "orders", PLACED));
        app.withBean(Reader.class)
                .withClassLoader(new FilteredClassLoader(Placed.class))
                .run(context -> {
                    flush(context);
                    assertThat(context.getBean(Rings.class).replay("failed", 1)).isZero();
                });
        assertThat(log).contains(Placed.class.getName() + " is gone");

        app.withBean(Reader.class).run(context -> {
            assertThat(context.getBean(Rings.class).replay("failed", 1)).isOne();
            flush(context);
            assertThat(context.getBean(Reader.class).seen).containsExactly(PLACED);
        });
    }

    @Test
    void anEventThatCannotBeStoredIsRejectedAndLoggedWithoutItsText(CapturedOutput log) {
        orders(Event.class).run(context -> {
            assertThat(Stream.of(new Broken(1), new Event() {}, "no event").map(ring(context, "orders")::offer))
                    .containsOnly(false);
            assertThat(ring(context, "orders").stats().rejected()).isEqualTo(3);
        });

        assertThat(log).contains("could not be encoded").doesNotContain("secret");
    }

    static class Shouting implements Codec<String> {
        @Override
        public byte[] encode(String event) {
            return event.toUpperCase(Locale.ROOT).getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public String decode(byte[] bytes) {
            return new String(bytes, StandardCharsets.UTF_8);
        }
    }

    @Test
    void aNamedCodecNeedsNoType() {
        orders(Object.class, "orders.journal.codec=loud")
                .withBean("loud", Shouting.class)
                .run(context -> {
                    offer(context, "orders", "a");
                    assertThat(ring(context, "orders").poll()).isEqualTo("A");
                });
    }

    static class Masking implements Codec<byte[]> {
        @Override
        public byte[] encode(byte[] event) {
            return Base64.getEncoder().encode(event);
        }

        @Override
        public byte[] decode(byte[] bytes) {
            return Base64.getDecoder().decode(bytes);
        }
    }

    @Test
    void aLetterOfBytesGoesThroughItsRingsCodecAndIsNotReplayedUndecoded() throws IOException {
        byte[] secret = "SECRET".getBytes(StandardCharsets.UTF_8);
        String[] keys = {
            "orders.journal.codec=mask", "orders.consumer.dead-letter=failed", "failed.journal.enabled=true"
        };
        orders(byte[].class, keys).withBean("mask", Masking.class).run(context -> {
            offer(context, "failed", new FailedEvent("orders", "a#b", secret, new IOException("no")));
            assertThat(((FailedEvent) ring(context, "failed").snapshot().get(0)).event())
                    .isEqualTo(secret);
        });
        assertThat(Files.readString(directory.resolve("failed.journal"), StandardCharsets.ISO_8859_1))
                .doesNotContain("SECRET");

        orders(Placed.class, keys[1], keys[2]).run(context -> {
            FailedEvent letter =
                    (FailedEvent) ring(context, "failed").snapshot().get(0);
            assertThat(letter.error().toString()).contains("DecodingException", "java.io.IOException: no");
            assertThat(context.getBean(Rings.class).replay("failed", 1)).isZero();
        });
    }

    @Test
    void refusesToGuessAmongMappers() {
        Class<?> mapper = ClassUtils.resolveClassName(
                (ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", null) ? "tools" : "com.fasterxml")
                        + ".jackson.databind.ObjectMapper",
                null);

        assertRefused(orders(Placed.class).withBean("one", mapper).withBean("two", mapper), "[one, two]", "@Primary");
    }

    @Test
    void refusesEventsThatCouldNotBeReadBack() {
        assertRefused(orders(Object.class), "no type", "ringbuffer.rings.orders.type");
        assertRefused(
                orders(String.class, "orders.journal.codec=quiet").withBean("loud", Shouting.class), "quiet", "[loud]");
        assertRefused(
                orders(Long.class, "orders.journal.codec=loud").withBean("loud", Shouting.class), "Long", "String");
        assertRefused(
                orders(Placed.class)
                        .withClassLoader(new FilteredClassLoader("com.fasterxml.jackson.databind", "tools.jackson")),
                "Jackson is not on the class path");
        assertRefused(
                orders(String.class, "plain.consumer.dead-letter=failed", "failed.journal.enabled=true"),
                "ringbuffer.rings.plain.type");
    }
}
