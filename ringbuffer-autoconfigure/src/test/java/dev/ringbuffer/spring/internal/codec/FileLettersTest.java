package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.tuple;

import dev.ringbuffer.Ring;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

/** The dead letters of a ring in a file. */
@ExtendWith(OutputCaptureExtension.class)
class FileLettersTest extends InFile {

    private ApplicationContextRunner withLetters(Predicate<String> fails, String... properties) {
        return shop(fails, properties)
                .withPropertyValues(
                        "ringbuffer.rings.orders.consumer.dead-letter=failed",
                        "ringbuffer.rings.failed.journal.enabled=true");
    }

    private static List<FailedEvent> letters(ApplicationContext context) {
        return context.getBean(Rings.class).get("failed", FailedEvent.class).snapshot();
    }

    private static Group group(ApplicationContext context) {
        return context.getBean(RingRegistry.class).get("orders").groups().get("db");
    }

    private static int replaying(ApplicationContext context) {
        return group(context).drainer().replaying();
    }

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
    @CsvSource({"'',true", "empty,true", "'',false"})
    void anOutageThatFillsTheDeadLetterRingLosesNothing(String key, boolean inFile, CapturedOutput log) {
        withLetters(
                        order -> true,
                        "failed.capacity=2",
                        "orders.consumer.order-by=" + key,
                        "orders.consumer.max-backoff=5ms")
                .withPropertyValues("ringbuffer.rings.failed.journal.enabled=" + inFile)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    offer(context, "orders", "a", "b", "c", "d", "e");
                    eventually(() -> rings.consumerStats("orders").retrying() == 1);
                    assertThat(rings.stats("failed").lost()
                                    + loops(context, "orders").failed())
                            .isZero();

                    rings.skip("failed");
                    eventually(() -> loops(context, "orders").deadLettered() == 3
                            && rings.consumerStats("orders").retrying() == 1);
                    rings.skip("orders");
                    eventually(() -> loops(context, "orders").failed() == 1);
                    context.getBean(Shop.class).fails = order -> false;
                    assertThat(saved(context)).containsExactly("e");
                });
        assertThat(log).contains("'failed' has no room");
    }

    /** The letters a and b, which fill their ring, and behind them an event that is held. */
    private static Rings holdBehindFullLetters(ApplicationContext context) {
        Rings rings = context.getBean(Rings.class);
        offer(context, "orders", "a", "b");
        flush(context);
        context.getBean(Shop.class).fails = "bad"::equals;
        offer(context, "orders", "bad");
        eventually(() -> rings.consumerStats("orders").retrying() == 1);
        return rings;
    }

    /** By {@code empty}, the event and the letters have one key. */
    @ParameterizedTest
    @CsvSource({"'',false", "'',true", "#root,false", "#root,true", "empty,false", "empty,true"})
    void aReplayMakesRoomForTheEventThatItsLoopHolds(String key, boolean incurable) {
        withLetters(
                        order -> true,
                        "failed.capacity=2",
                        "orders.consumer.max-backoff=5ms",
                        "orders.consumer.order-by=" + key)
                .withPropertyValues("ringbuffer.rings.orders.consumer.give-up-on="
                        + (incurable ? IllegalStateException.class.getName() : ""))
                .run(context -> {
                    Rings rings = holdBehindFullLetters(context);
                    offer(context, "orders", "c");

                    assertThat(rings.replay("failed", 9)).isEqualTo(2);
                    assertThat(saved(context)).containsExactlyInAnyOrder("a", "b", "c");
                    assertThat(letters(context)).extracting(FailedEvent::event).containsExactly("bad");
                    assertThat(rings.stats("failed").lost()
                                    + loops(context, "orders").failed())
                            .isZero();
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#root", "empty"})
    void anEventIsStillHeldAfterReplaysThatFail(String key) {
        withLetters(
                        order -> true,
                        "failed.capacity=2",
                        "orders.consumer.max-backoff=5ms",
                        "orders.consumer.order-by=" + key)
                .run(context -> {
                    Rings rings = holdBehindFullLetters(context);
                    context.getBean(Shop.class).fails = order -> true;
                    rings.replay("failed", 9);
                    eventually(() -> replaying(context) == 0
                            && rings.consumerStats("orders").retrying() == 1);

                    assertThat(rings.stats("failed").lost()
                                    + loops(context, "orders").failed())
                            .isZero();
                    rings.skip("orders");
                    flush(context);
                    assertThat(loops(context, "orders").failed()).isOne();
                    assertThat(letters(context)).extracting(FailedEvent::event).containsExactly("a", "b");
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "empty"})
    void aReplayDoesNotWaitOutTheBackOffOfAHeldEvent(String key) {
        withLetters(
                        order -> true,
                        "failed.capacity=2",
                        "orders.consumer.backoff=1h",
                        "orders.consumer.max-backoff=1h",
                        "orders.consumer.order-by=" + key)
                .run(context -> {
                    holdBehindFullLetters(context).replay("failed", 9);
                    eventually(() -> context.getBean(Shop.class).saved.equals(List.of("a", "b")));
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "length() > 5"})
    void aReplayThatBacksOffLetsOtherKeysPassAndTakesTheSkip(String key) {
        AtomicInteger tries = new AtomicInteger();
        Predicate<String> incurable = order -> {
            throw new IllegalArgumentException();
        };
        withLetters(
                        incurable,
                        "failed.capacity=2",
                        "orders.consumer.max-attempts=-1",
                        "orders.consumer.give-up-on=java.lang.IllegalArgumentException",
                        "orders.consumer.max-backoff=5ms",
                        "orders.consumer.order-by=" + key)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Shop shop = context.getBean(Shop.class);
                    offer(context, "orders", "a", "b", "held");
                    eventually(() -> letters(context).size() == 2
                            && rings.consumerStats("orders").retrying() == 1);
                    shop.fails = order -> order.equals("a") && tries.incrementAndGet() > 0;
                    rings.replay("failed", 1);
                    eventually(() -> tries.get() > 3);
                    if (!key.isEmpty()) {
                        offer(context, "orders", "another");
                        eventually(() -> shop.saved.contains("another"));
                    }

                    rings.skip("orders");
                    eventually(() -> replaying(context) == 0
                            && rings.consumerStats("orders").retrying() == 1);
                    rings.skip("failed");
                    flush(context);
                    assertThat(letters(context)).extracting(FailedEvent::event).containsExactly("b", "held");
                });
    }

    @Test
    void ofManyKeysThatAreHeldASkipFailsOnlyTheOldest() {
        withLetters(order -> true, "failed.capacity=2", "orders.consumer.order-by=#root")
                .withPropertyValues("ringbuffer.rings.orders.consumer.max-backoff=5ms")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    offer(context, "orders", "a", "b", "c", "d", "e");
                    eventually(() -> rings.consumerStats("orders").retrying() == 3);
                    rings.skip("orders");
                    eventually(() -> loops(context, "orders").failed() > 0);

                    context.getBean(Shop.class).fails = order -> false;
                    assertThat(saved(context)).containsExactlyInAnyOrder("d", "e");
                });
    }

    @Test
    void otherKeysPassAnEventThatIsHeldAndAShutdownKeepsIt() {
        withLetters(order -> true, "failed.capacity=2", "orders.consumer.order-by=#root")
                .run(context -> {
                    holdBehindFullLetters(context);
                    offer(context, "orders", "c");
                    eventually(() -> context.getBean(Shop.class).saved.contains("c"));
                });
        withLetters(order -> false).run(context -> assertThat(saved(context)).contains("bad"));
    }

    @ParameterizedTest
    @CsvSource({"'',false", "'',true", "empty,false", "empty,true"})
    void aBatchThatIsHeldLosesOneEventToASkipAndLetsReplaysPass(String key, boolean split) {
        orders(
                        String.class,
                        "orders.consumer.dead-letter=failed",
                        "failed.journal.enabled=true",
                        "orders.consumer.backoff=1ms",
                        "failed.capacity=2",
                        "orders.consumer.max-backoff=5ms",
                        "orders.consumer.order-by=" + key,
                        "orders.consumer.split-on-failure=" + split,
                        "orders.consumer.auto-start=false")
                .withBean(Wholesale.class)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Shop shop = context.getBean(Wholesale.class).shop;
                    shop.fails = order -> true;
                    offer(context, "orders", "a", "b", "x", "y", "z");
                    rings.resume("orders");
                    eventually(() -> letters(context).size() == 2
                            && rings.consumerStats("orders").retrying() == 1);
                    rings.skip("orders");
                    eventually(() -> rings.stats("failed").rejected() == 1);

                    shop.fails = order -> order.compareTo("x") >= 0;
                    assertThat(rings.replay("failed", 9)).isEqualTo(2);
                    flush(context);
                    assertThat(shop.saved).containsExactly("a", "b");
                    assertThat(letters(context)).extracting(FailedEvent::event).containsExactly("y", "z");
                    assertThat(loops(context, "orders").failed()).isOne();
                });
    }

    static class Wholesale {
        final Shop shop = new Shop();

        @RingListener(value = "orders", group = "db")
        void saveAll(List<String> orders) {
            orders.forEach(shop::save);
        }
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

    @Test
    void ofTwoLoopsThatWantTheLastRoomForALetterOneKeepsItsEvent() {
        CyclicBarrier bothHaveLooked = new CyclicBarrier(2);
        AtomicBoolean blocked = new AtomicBoolean();
        shop(order -> true, "orders.consumer.max-attempts=1", "orders.consumer.concurrency=2")
                .run(context -> {
                    Group group = group(context);
                    group.sendDeadLettersTo(
                            (listener, event, error, replayed) -> {
                                assertThatNoException().isThrownBy(bothHaveLooked::await);
                                return !blocked.getAndSet(true);
                            },
                            blocked::get);
                    offer(context, "orders", "a", "b");
                    eventually(() -> group.drainer().backlog().retrying() == 1);
                    context.getBean(Shop.class).fails = order -> false;

                    assertThat(saved(context)).hasSize(1);
                    assertThat(group.drainer().stats())
                            .extracting(DrainStats::deadLettered, DrainStats::failed)
                            .containsExactly(1L, 0L);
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
