package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.Rings;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The dead letters of a ring in a file. */
@ExtendWith(OutputCaptureExtension.class)
class FileLettersTest extends InFile {

    @Test
    void lettersSurviveAndAreReplayedAfterARestart(CapturedOutput log) {
        withLetters(order -> true).run(context -> {
            offer(context, "orders", "a", "b");
            flush(context);
        });

        withLetters("b"::equals).run(context -> {
            assertThat(letters(context).get(0))
                    .extracting(
                            FailedEvent::ring,
                            FailedEvent::listener,
                            FailedEvent::event,
                            letter -> letter.error().toString())
                    .containsExactly("orders", "shop#save", "a", "java.lang.IllegalStateException: no a");
            assertThat(context.getBean(Rings.class).replay("failed", 9)).isEqualTo(2);
            assertThat(saved(context)).containsExactly("a");
        });
        withLetters(order -> false)
                .run(context -> assertThat(letters(context))
                        .extracting(FailedEvent::event)
                        .containsExactly("b"));
        assertThat(log).doesNotContain("only in memory", "lost");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#root"})
    void aLetterWhoseReplayIsCutShortStaysInItsFile(String key) {
        withLetters(order -> true).run(context -> {
            offer(context, "orders", "a", "b");
            flush(context);
        });
        withLetters(order -> true, "orders.consumer.max-attempts=-1", "orders.consumer.order-by=" + key)
                .run(context -> {
                    assertThat(context.getBean(Rings.class).replay("failed", 9)).isEqualTo(2);
                    assertThat(letters(context)).hasSize(2);
                });

        withLetters(order -> false)
                .run(context -> assertThat(letters(context))
                        .extracting(FailedEvent::event)
                        .containsExactly("a", "b"));
    }

    @Test
    void aLetterThatFailsAgainInAFullRingStays() {
        withLetters(order -> true, "failed.capacity=2").run(context -> {
            Rings rings = context.getBean(Rings.class);
            offer(context, "orders", "a", "b");
            flush(context);
            assertThat(rings.replay("failed", 9)).isEqualTo(2);
            flush(context);
            assertThat(letters(context)).extracting(FailedEvent::event).containsExactly("a", "b");
            assertThat(rings.stats("failed").lost()).isZero();

            rings.skip("failed");
            context.getBean(Shop.class).fails = order -> false;
            assertThat(rings.replay("failed", 9)).isOne();
            assertThat(saved(context)).containsExactly("b");
            assertThat(rings.stats("failed"))
                    .extracting(RingStats::size, RingStats::consumed, RingStats::discarded)
                    .containsExactly(0L, 1L, 1L);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#root"})
    void aSkippedEventIsUnfinishedUntilItHasItsLetter(String key) {
        AtomicReference<Rings> rings = new AtomicReference<>();
        List<Long> sizes = new CopyOnWriteArrayList<>();
        withLetters(
                        order -> true,
                        "orders.consumer.auto-start=false",
                        "orders.consumer.order-by=" + key,
                        "orders.journal.codec=spy")
                .withBean("spy", Codec.class, () -> new CodecsTest.Shouting() {
                    @Override
                    public byte[] encode(String event) {
                        sizes.add(rings.get().stats("orders").size());
                        return super.encode(event);
                    }
                })
                .run(context -> {
                    rings.set(context.getBean(Rings.class));
                    offer(context, "orders", "a");
                    rings.get().skip("orders");

                    assertThat(sizes).containsExactly(0L, 1L);
                    assertThat(rings.get().stats("orders").size()).isZero();
                });
    }

    static class EarlyReader {
        final List<FailedEvent> letters;

        EarlyReader(@Qualifier("failed") Ring<FailedEvent> failed) {
            letters = failed.snapshot();
        }
    }

    @Test
    void lettersAreDecodedWhileBeansAreStillMade() {
        withLetters(order -> true).run(context -> {
            offer(context, "orders", "a");
            flush(context);
        });

        withLetters(order -> true)
                .withBean(EarlyReader.class)
                .run(context -> assertThat(context.getBean(EarlyReader.class).letters)
                        .extracting(FailedEvent::event)
                        .containsExactly("a"));
    }

    @Test
    void theLettersOfRingsInMemoryOutliveThem() {
        ApplicationContextRunner app =
                withLetters(order -> false, "plain.type=java.lang.Long", "plain.consumer.dead-letter=failed");
        app.run(context -> {
            Rings rings = context.getBean(Rings.class);
            rings.create("tenant", "plain", Long.class).offer(7L);
            rings.listen("tenant", Long.class, batch -> {
                throw new IllegalStateException();
            });
            flush(context);
        });

        app.run(context -> assertThat(letters(context))
                .extracting(FailedEvent::ring, FailedEvent::event)
                .containsExactly(tuple("tenant", 7L)));
    }
}
