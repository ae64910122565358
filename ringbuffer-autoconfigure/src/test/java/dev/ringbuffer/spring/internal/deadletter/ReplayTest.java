package dev.ringbuffer.spring.internal.deadletter;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.registry.Group;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

@ExtendWith(OutputCaptureExtension.class)
class ReplayTest {

    static class Shop {
        final List<String> saved = new CopyOnWriteArrayList<>();
        final List<String> mailed = new CopyOnWriteArrayList<>();
        final List<String> threads = new CopyOnWriteArrayList<>();
        volatile Predicate<String> refuses = order -> order.startsWith("bad");
        volatile boolean down;

        @RingListener("orders")
        void handle(List<String> orders) {
            threads.add(Thread.currentThread().getName());
            if (down) {
                throw new IllegalStateException("down");
            }
            if (orders.stream().anyMatch(refuses)) {
                throw new IllegalStateException(new NumberFormatException("secret"));
            }
            saved.addAll(orders);
        }

        @RingListener("orders")
        void handle(String order) {
            mailed.add(order);
        }
    }

    private static ApplicationContextRunner shop(String... properties) {
        return rings(
                        "orders.consumer.max-attempts=-1",
                        "orders.consumer.backoff=1ms",
                        "orders.consumer.give-up-on=java.io.IOException, java.lang.IllegalArgumentException,",
                        "orders.consumer.split-on-failure=true",
                        "orders.consumer.dead-letter=dead",
                        "dead.capacity=4")
                .withPropertyValues(Stream.of(properties)
                        .map(key -> "ringbuffer.rings." + key)
                        .toArray(String[]::new))
                .withBean("shop", Shop.class);
    }

    private static List<Object> letters(ApplicationContext context) {
        return context.getBean(Rings.class).get("dead", FailedEvent.class).snapshot().stream()
                .map(FailedEvent::event)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"producer-consumer", "overwrite", "mpmc"})
    void aLetterGoesToTheOneListenerThatGaveItUpAndItsFirstFateStands(String mode) {
        shop("dead.mode=" + mode).run(context -> {
            Rings rings = context.getBean(Rings.class);
            Shop shop = context.getBean(Shop.class);
            offer(context, "orders", "a", "bad1", "bad2", "bad3", "b");
            flush(context);
            assertThat(rings.get("dead", FailedEvent.class).snapshot())
                    .extracting(FailedEvent::listener)
                    .containsOnly("shop#handle(List)");

            shop.refuses = "bad2"::equals;
            assertThat(rings.replay("dead", 0)).isZero();
            assertThat(rings.replay("dead", 1)).isOne();
            assertThat(rings.replay("dead", 100)).isEqualTo(2);
            flush(context);

            assertThat(shop.saved).containsExactly("a", "b", "bad1", "bad3");
            assertThat(shop.mailed).containsExactly("a", "bad1", "bad2", "bad3", "b");
            assertThat(shop.threads).containsOnly("ring-orders-1");
            assertThat(letters(context)).containsExactly("bad2");
            assertThat(rings.consumerStats("orders"))
                    .extracting("handled", "deadLettered", "failed", "inFlight", "replayed", "replaying", "oldestAge")
                    .containsExactly(2L, 3L, 0L, 0L, 3L, 0, Duration.ZERO);
            assertThat(rings.consumerStats("orders").replayFailures()).isOne();
            assertThat(rings.stats("dead"))
                    .extracting("accepted", "consumed", "size")
                    .containsExactly(4L, 3L, 1L);
        });
    }

    @Test
    void itStopsAndSaysWhyAtALetterThatItCannotHandOver(CapturedOutput output) {
        shop("asks.mode=request-response").run(context -> {
            Rings rings = context.getBean(Rings.class);
            Throwable error = new IllegalStateException();
            FailedEvent good = new FailedEvent("orders", "shop#handle(String)", "tea", error);
            Map<Object, String> obstacles = Map.of(
                    "secret",
                    "it is a java.lang.String, and no FailedEvent",
                    new FailedEvent("old\nring", "shop#handle", "secret", error),
                    "its ring 'old ring' is gone",
                    new FailedEvent("orders", "shop#old", "secret", error),
                    "shop#old of ring 'orders' is gone",
                    new FailedEvent("orders", "listen#1", "secret", error),
                    "unnamed (listen#1)",
                    new FailedEvent("orders", "(none)", "secret", error),
                    "no listener had it",
                    new FailedEvent("orders", "shop#handle(List)", 5, error),
                    "does not take a java.lang.Integer",
                    new FailedEvent("asks", "shop#answer", "secret", error),
                    "a request ring");
            obstacles.forEach((letter, why) -> {
                offer(context, "dead", good, letter, good);
                assertThat(rings.replay("dead", 10)).isOne();
                assertThat(output).contains(why);
                assertThat(ring(context, "dead").snapshot()).containsExactly(letter, good);
                rings.skip("dead");
                assertThat(rings.replay("dead", 10)).isOne();
                flush(context);
            });
            rings.pause("orders");
            offer(context, "dead", good);

            assertThat(rings.replay("dead", 10)).isZero();
            assertThat(output)
                    .contains("shop#handle(String) of ring 'orders' is paused")
                    .doesNotContain("secret");
            assertThat(rings.stats("dead")).extracting("discarded", "size").containsExactly(7L, 1L);
            assertThat(context.getBean(Shop.class).mailed).hasSize(14);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rings.replay("orders", 1))
                    .withMessageContaining("The dead-letter rings are [dead]");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rings.replay("dead", -1))
                    .withMessageContaining("limit");
        });
    }

    @Test
    void aSkippedEventOfAPausedRingIsALetterForEachListener() {
        shop("orders.consumer.auto-start=false").run(context -> {
            Rings rings = context.getBean(Rings.class);
            Shop shop = context.getBean(Shop.class);
            offer(context, "orders", "a", "b");
            rings.skip("orders");
            rings.resume("orders");
            flush(context);
            assertThat(letters(context)).containsExactly("a", "a");

            assertThat(rings.replay("dead", 2)).isEqualTo(2);
            flush(context);
            assertThat(List.of(shop.saved, shop.mailed)).containsOnly(List.of("b", "a"));
            assertThat(rings.consumerStats("orders"))
                    .extracting("handled", "deadLettered")
                    .containsExactly(1L, 1L);
        });
    }

    @Test
    void replaysInAnOutageAreBoundedAndAShutdownDumpsAndCountsThem(@TempDir Path dumps, CapturedOutput output)
            throws IOException {
        shop("dead.capacity=2", "dead.dump.directory=" + dumps, "orders.consumer.shutdown-timeout=50ms")
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    offer(context, "orders", "bad1", "bad2");
                    flush(context);
                    context.getBean(Shop.class).down = true;
                    assertThat(rings.replay("dead", 2)).isEqualTo(2);
                    offer(
                            context,
                            "dead",
                            new FailedEvent("orders", "shop#handle(List)", "bad3", new IllegalStateException()));

                    assertThat(rings.replay("dead", 2)).isZero();
                    eventually(() -> rings.consumerStats("orders").retrying() == 1);
                });

        assertThat(output).contains("has yet to finish earlier replays", "1 rejected", "2 discarded");
        try (Stream<Path> files = Files.list(dumps)) {
            assertThat(files.findFirst().orElseThrow()).content().contains("bad1", "bad2", "bad3");
        }
    }

    @Test
    void aLoopThatIsBusyWithAReplayIsNotBlocked() {
        shop().run(context -> {
            offer(context, "orders", "bad");
            flush(context);
            context.getBean(Shop.class).down = true;
            Rings rings = context.getBean(Rings.class);
            assertThat(rings.replay("dead", 1)).isOne();
            eventually(() -> rings.consumerStats("orders").retrying() == 1);
            offer(context, "orders", "a");

            ManagedRing orders = context.getBean(RingRegistry.class).get("orders");
            Group group = orders.defaultGroup();
            IntStream.range(0, 10)
                    .forEach(look -> group.blockage().look(orders.ring().stats(), group.drainer()));
            assertThat(group.blockage().isBlocked()).isFalse();
            context.getBean(Shop.class).down = false;
        });
    }

    @Test
    void giveUpOnTakesOnlyExceptionsThatExist() {
        assertRefused(rings("a.consumer.give-up-on=java.lang.String"), "a.consumer.give-up-on", "no exception");
        assertRefused(
                rings("a.consumer.give-up-on[0]=java.io.IOException", "a.consumer.give-up-on[1]=SQLException"),
                "has the item 'SQLException', which is not",
                "fully qualified");
    }

    @Test
    void aListThatDoesNotStartAtZeroIsWarnedOf(CapturedOutput output) {
        rings("a.consumer.give-up-on[2]=java.io.IOException")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(output).contains("has no item 0", "replaces");
    }

    @Test
    void causesThatFormACycleEndTheSearch() {
        rings("a.consumer.max-attempts=2", "a.consumer.give-up-on=java.io.IOException")
                .run(context -> {
                    RuntimeException error = new RuntimeException();
                    error.initCause(new RuntimeException(error));
                    AtomicInteger tries = new AtomicInteger();
                    context.getBean(Rings.class).listen("a", Object.class, batch -> {
                        tries.incrementAndGet();
                        throw error;
                    });
                    offer(context, "a", 1);
                    flush(context);
                    assertThat(tries).hasValue(2);
                });
    }
}
