package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

/** Events that stay in their file, since their dead-letter ring is full. */
@ExtendWith(OutputCaptureExtension.class)
class HeldEventsTest extends InFile {

    /** Every order fails, and two letters fill their ring. */
    private ApplicationContextRunner failing(String key, String... properties) {
        return withLetters(order -> true, properties)
                .withPropertyValues(
                        "ringbuffer.rings.failed.capacity=2",
                        "ringbuffer.defaults.consumer.max-backoff=5ms",
                        "ringbuffer.rings.orders.consumer.order-by=" + key);
    }

    private static Group group(ApplicationContext context) {
        return context.getBean(RingRegistry.class).get("orders").groups().get("db");
    }

    private static int replaying(ApplicationContext context) {
        return group(context).drainer().replaying();
    }

    @ParameterizedTest
    @CsvSource({"'',true", "empty,true", "'',false"})
    void anOutageThatFillsTheDeadLetterRingLosesNothing(String key, boolean inFile, CapturedOutput log) {
        failing(key)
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
        failing(key)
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
        failing(key).run(context -> {
            Rings rings = holdBehindFullLetters(context);
            context.getBean(Shop.class).fails = order -> true;
            rings.replay("failed", 9);
            eventually(() ->
                    replaying(context) == 0 && rings.consumerStats("orders").retrying() == 1);

            assertThat(rings.stats("failed").lost() + loops(context, "orders").failed())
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
        failing(key, "orders.consumer.backoff=1h", "orders.consumer.max-backoff=1h")
                .run(context -> {
                    holdBehindFullLetters(context).replay("failed", 9);
                    eventually(() -> context.getBean(Shop.class).saved.equals(List.of("a", "b")));
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "length() > 5"})
    void aReplayThatBacksOffLetsOtherKeysPassAndTakesTheSkip(String key) {
        AtomicInteger tries = new AtomicInteger();
        failing(key, "orders.consumer.max-attempts=-1", "orders.consumer.give-up-on=java.lang.IllegalArgumentException")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Shop shop = context.getBean(Shop.class);
                    shop.fails = order -> {
                        throw new IllegalArgumentException();
                    };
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
    void aResumeWakesAReplayBehindAHeldEvent() {
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        failing("length() > 5", "orders.consumer.backoff=1h", "orders.consumer.max-backoff=1h")
                .run(context -> {
                    Rings rings = holdBehindFullLetters(context);
                    Shop shop = context.getBean(Shop.class);
                    shop.fails = order -> {
                        if (order.equals("a")) {
                            rings.pause("orders");
                        }
                        return gate.join();
                    };
                    offer(context, "orders", "another");
                    eventually(() -> gate.getNumberOfDependents() == 1);
                    rings.replay("failed", 9);
                    gate.complete(false);
                    eventually(() -> shop.saved.contains("a"));

                    rings.resume("orders");
                    eventually(() -> shop.saved.contains("b"));
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "empty"})
    void aSkipInTheFirstTryOfAReplayLeavesItItsRetries(String key) {
        AtomicBoolean tried = new AtomicBoolean();
        failing(key, "orders.consumer.max-attempts=2").run(context -> {
            Rings rings = holdBehindFullLetters(context);
            context.getBean(Shop.class).fails = order -> {
                boolean first = order.equals("a") && !tried.getAndSet(true);
                if (first) {
                    rings.skip("orders");
                }
                return first || order.equals("bad");
            };
            rings.replay("failed", 1);

            assertThat(saved(context)).containsExactly("a");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "empty"})
    void aSecondSkipOfAPausedRingStaysWithTheEventThatIsHeld(String key) {
        CompletableFuture<Boolean> gate = new CompletableFuture<>();
        failing(key).run(context -> {
            Rings rings = holdBehindFullLetters(context);
            context.getBean(Shop.class).fails = order -> order.equals("bad") && gate.join();
            eventually(() -> gate.getNumberOfDependents() == 1);
            rings.pause("orders");
            offer(context, "orders", "good");
            rings.skip("orders");
            rings.skip("orders");
            gate.complete(true);
            rings.resume("orders");

            assertThat(saved(context)).containsExactly("good");
        });
    }

    @Test
    void ofManyKeysThatAreHeldASkipFailsOnlyTheOldest() {
        failing("#root").run(context -> {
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
        failing("#root").run(context -> {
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
                    AtomicInteger tries = new AtomicInteger();
                    shop.fails = order -> !order.equals("x") || tries.incrementAndGet() > 0;
                    offer(context, "orders", "a", "b", "x", "y", "z");
                    rings.resume("orders");
                    // A split batch counts as being retried too, so only a second try shows that x is held.
                    eventually(() -> tries.get() > 1);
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
}
