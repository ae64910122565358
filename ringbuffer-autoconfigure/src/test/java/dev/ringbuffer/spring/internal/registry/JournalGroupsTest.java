package dev.ringbuffer.spring.internal.registry;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.get;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.post;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static dev.ringbuffer.autoconfigure.Apps.webApplication;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.jayway.jsonpath.JsonPath;
import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.GroupStats;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.health.RingHealth;
import dev.ringbuffer.spring.internal.metrics.RingMetrics;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

@ExtendWith(OutputCaptureExtension.class)
class JournalGroupsTest {

    static class Shop {
        final List<Object> stored = new CopyOnWriteArrayList<>();
        final List<Object> mailed = new CopyOnWriteArrayList<>();
        final Set<String> threads = ConcurrentHashMap.newKeySet();
        volatile Consumer<Object> db = event -> {};
        volatile Consumer<Object> mail = event -> {};

        @RingListener(value = "orders", group = "db")
        void store(Object event) {
            db.accept(event);
            stored.add(event);
        }

        @RingListener(value = "orders", group = "${second:Mail}")
        void send(String event) {
            threads.add(Thread.currentThread().getName());
            mail.accept(event);
            mailed.add(event);
        }
    }

    static class Plain {
        final List<Object> seen = new CopyOnWriteArrayList<>();

        @RingListener("orders")
        void on(Object event) {
            seen.add(event);
        }
    }

    private static void down(Object event) {
        throw new IllegalStateException("" + event);
    }

    private static ApplicationContextRunner journal(String... properties) {
        return rings(properties).withPropertyValues("ringbuffer.rings.orders.journal.enabled=true");
    }

    private static ApplicationContextRunner shop(String... properties) {
        return journal(properties).withBean("shop", Shop.class);
    }

    private static GroupStats stats(ApplicationContext context, String group) {
        return context.getBean(Rings.class).groupStats("orders").get(group);
    }

    @Test
    void aGroupThatIsDownHoldsUpNoOtherAndLosesNothing() {
        shop("orders.groups.db.max-attempts=-1", "orders.consumer.max-backoff=1ms")
                .run(context -> {
                    Shop shop = context.getBean(Shop.class);
                    shop.db = JournalGroupsTest::down;
                    Object[] events =
                            IntStream.range(0, 1000).mapToObj(Integer::toString).toArray();
                    offer(context, "orders", events);

                    eventually(() -> shop.mailed.size() == 1000);
                    assertThat(ring(context, "orders").stats())
                            .extracting("size", "consumed")
                            .containsExactly(1000L, 0L);
                    assertThat(stats(context, "db").lag()).isGreaterThan(700);
                    shop.db = event -> {};
                    flush(context);

                    assertThat(shop.stored).containsExactly(events).isEqualTo(shop.mailed);
                    assertThat(shop.threads).containsExactly("ring-orders-Mail-1");
                    assertThat(ring(context, "orders").stats())
                            .extracting("size", "consumed")
                            .containsExactly(0L, 1000L);
                    assertThat(context.getBean(Rings.class)
                                    .consumerStats("orders")
                                    .handled())
                            .isEqualTo(2000);
                });
    }

    @Test
    void aLetterGoesToItsGroupsRingAndBackToThatListenerAlone() {
        shop("orders.groups.mail.after=db", "orders.groups.mail.dead-letter=dead", "dead.journal.enabled=true")
                .run(context -> {
                    Shop shop = context.getBean(Shop.class);
                    shop.db = JournalGroupsTest::down;
                    shop.mail = JournalGroupsTest::down;
                    offer(context, "orders", "a");
                    flush(context);
                    assertThat(stats(context, "db").consumer().failed()).isOne();
                    assertThat(stats(context, "Mail").consumer().deadLettered()).isOne();

                    shop.db = event -> {};
                    shop.mail = event -> {};
                    assertThat(context.getBean(Rings.class).replay("dead", 9)).isOne();
                    flush(context);
                    assertThat(shop.mailed).containsExactly("a");
                    assertThat(shop.stored).isEmpty();
                });
    }

    @Test
    void aFollowerCountsAsPausedWithItsLeaderAndSkipGoesByGroup() {
        shop("orders.groups.mail.after=db").run(context -> {
            Rings rings = context.getBean(Rings.class);
            rings.pause("orders", "DB");
            offer(context, "orders", "a", "b");
            flush(context);
            assertThat(stats(context, "Mail"))
                    .extracting("lag", "consumer.state")
                    .containsExactly(2L, DrainStats.State.PAUSED);

            rings.skip("orders", "db");
            flush(context);
            assertThat(context.getBean(Shop.class).mailed).containsExactly("a");
            rings.resume("orders", "db");
            flush(context);
            assertThat(context.getBean(Shop.class).stored).containsExactly("b");
            assertThat(context.getBean(Shop.class).mailed).containsExactly("a", "b");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> rings.pause("orders", "x"))
                    .withMessageContaining("[db, Mail]");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"orders.capacity=8", "orders.groups.mail.order-by=length()"})
    void aGroupPassesOverWhatOnlyOthersFit(String property) {
        shop(property).run(context -> {
            offer(context, "orders", 1, "a");
            flush(context);

            assertThat(context.getBean(Shop.class).mailed).containsExactly("a");
            assertThat(stats(context, "Mail").consumer())
                    .extracting("handled", "failed")
                    .containsExactly(2L, 0L);
        });
    }

    @Test
    void withoutADefaultGroupNobodyCanPollOrListen() {
        shop().run(context -> {
            assertThatIllegalStateException()
                    .isThrownBy(ring(context, "orders")::poll)
                    .withMessageContaining("no group 'default'");
            assertThatIllegalStateException()
                    .isThrownBy(() -> context.getBean(Rings.class).listen("orders", Object.class, batch -> {}))
                    .withMessageContaining("groups.default");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"orders.groups.default=", "orders.groups.default.after=db"})
    void aKeyGivesItOne(String property) {
        shop(property).run(context -> {
            offer(context, "orders", "a");
            flush(context);

            assertThat(ring(context, "orders").size()).isOne();
            assertThat(ring(context, "orders").poll()).isEqualTo("a");
            assertThat(ring(context, "orders").size()).isZero();
        });
    }

    static class EarlyWriter {
        EarlyWriter(Ring<Object> ordersRing, Journal<Object> orders, Rings rings) {
            ordersRing.offer("early");
            rings.pause("orders");
            assertThat(orders).isSameAs(ordersRing).isSameAs(rings.journal("orders", Object.class));
        }
    }

    @Test
    void whatHappensBeforeTheGroupsAreKnownHoldsForThemAll() {
        shop().withBean(EarlyWriter.class).withBean(Plain.class).run(context -> {
            assertThat(context.getBean(Rings.class).groupStats("orders").values())
                    .hasSize(3)
                    .allMatch(group -> group.lag() == 1 && group.consumer().state() == DrainStats.State.PAUSED);
            context.getBean(Rings.class).resume("orders");
            flush(context);

            assertThat(context.getBean(Shop.class).mailed)
                    .containsExactly("early")
                    .isEqualTo(context.getBean(Plain.class).seen);
        });
    }

    @Test
    void aBeanJournalHasGroupsToo() {
        rings("orders.groups.mail.after=db")
                .withBean("own", Journal.class, () -> Journal.builder("orders").build())
                .withBean(Shop.class)
                .run(context -> {
                    offer(context, "orders", "a");
                    flush(context);
                    assertThat(context.getBean(Shop.class).mailed).containsExactly("a");
                });
    }

    @Test
    void aCreatedJournalHasItsModelsGroupsAndLeavesNothingBehind() {
        shop("orders.groups.mail.after=db").run(context -> {
            MeterRegistry meters = new SimpleMeterRegistry();
            context.getBean(RingMetrics.class).bindTo(meters);
            Rings rings = context.getBean(Rings.class);
            rings.create("tenant", "orders", Object.class).offer("a");
            assertThat(rings.groupStats("tenant")).containsOnlyKeys("db", "Mail");
            assertThat(meters.find("ringbuffer.group.lag").tag("ring", "tenant").gauges())
                    .hasSize(2);
            rings.remove("tenant");

            assertThat(context.getBean(Shop.class).mailed).containsExactly("a");
            assertThat(meters.getMeters())
                    .noneMatch(meter -> "tenant".equals(meter.getId().getTag("ring")));
            eventually(() -> threads("ring-tenant").isEmpty());
        });
    }

    static class Twice {
        @RingListener(value = "orders", group = "a")
        @RingListener(value = "orders", group = "b")
        @RingListener(value = "orders", group = "B")
        void on(Object event) {
            throw new IllegalStateException();
        }
    }

    @Test
    void aMethodInTwoGroupsHasTwoNames() {
        journal("orders.consumer.dead-letter=dead", "dead.capacity=8")
                .withBean("twice", Twice.class)
                .run(context -> {
                    offer(context, "orders", "x");
                    flush(context);

                    assertThat(ring(context, "dead").snapshot())
                            .extracting("listener")
                            .containsExactlyInAnyOrder("twice#on@a", "twice#on@b");
                });
    }

    @Test
    void aShutdownDrainsTheStagesInTurn() {
        List<Shop> shops = new ArrayList<>();
        shop("orders.groups.mail.after=db", "orders.consumer.concurrency=2").run(context -> {
            shops.add(context.getBean(Shop.class));
            offer(
                    context,
                    "orders",
                    IntStream.range(0, 2000).mapToObj(Integer::toString).toArray());
        });

        assertThat(shops.get(0).mailed).hasSize(2000).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"batch-size=1", "order-by=class"})
    void aShutdownThatTimesOutCountsAndDumpsWhatIsLeft(String key, @TempDir Path dumps, CapturedOutput output)
            throws IOException {
        List<ManagedRing> rings = new ArrayList<>();
        shop(
                        "orders.groups.mail.after=db",
                        "orders.groups.db." + key,
                        "orders.groups.db.max-attempts=-1",
                        "orders.consumer.shutdown-timeout=50ms",
                        "orders.dump.directory=" + dumps)
                .run(context -> {
                    rings.add(context.getBean(RingRegistry.class).get("orders"));
                    context.getBean(Shop.class).db = JournalGroupsTest::down;
                    offer(context, "orders", "a", "b", "c");
                    eventually(() -> stats(context, "db").consumer().retrying() == 1);
                });

        ManagedRing ring = rings.get(0);
        assertThat(ring.groups().all())
                .extracting(ring.groups()::statsOf)
                .extracting(it -> it.discarded() + it.consumer().failed())
                .containsExactly(3L, 3L);
        assertThat(output).contains("Ring 'orders' is closed, and lost");
        try (Stream<Path> files = Files.list(dumps)) {
            assertThat(Files.readAllLines(files.findFirst().orElseThrow()).stream()
                            .skip(1))
                    .containsExactly("\"a\"", "\"a\"", "\"b\"", "\"c\"");
        }
    }

    @Test
    void aFollowerHasItsLeadersTimeAtShutdown() {
        List<Shop> shops = new ArrayList<>();
        shop(
                        "orders.groups.mail.after=db",
                        "orders.groups.mail.shutdown-timeout=0",
                        "orders.groups.db.max-attempts=2",
                        "orders.groups.db.backoff=400ms")
                .run(context -> {
                    shops.add(context.getBean(Shop.class));
                    shops.get(0).db = JournalGroupsTest::down;
                    offer(context, "orders", "a");
                });

        assertThat(shops.get(0).mailed).containsExactly("a");
    }

    @Test
    void aFollowerDoesNotWaitForALeaderWhoseTimeIsUp(CapturedOutput output) {
        shop(
                        "orders.groups.mail.after=db",
                        "orders.groups.mail.shutdown-timeout=1h",
                        "orders.groups.db.shutdown-timeout=50ms",
                        "orders.groups.db.max-attempts=-1",
                        "orders.consumer.batch-size=1")
                .run(context -> {
                    context.getBean(Shop.class).db = JournalGroupsTest::down;
                    offer(context, "orders", "a", "b");
                });

        assertThat(output)
                .contains(
                        "'db' has 0 unfinished, 0 missed, 1 discarded, 1 failed; 'Mail' has 0 unfinished, 0 missed, 2 discarded");
    }

    @Test
    void keysThatWereMeantForAllGroupsDrawAWarning(CapturedOutput output) {
        shop("orders.groups.default.auto-start=true")
                .run(context -> assertThat(context).hasNotFailed());
        shop("orders.groups.default.max-attempts=3")
                .withBean(Plain.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(output).doesNotContain("WARN");

        shop("orders.groups.default.max-attempts=3")
                .run(context -> assertThat(output).contains("Keys for all groups go under consumer"));
    }

    @Test
    void aFollowerStopsWithALeaderThatIsGivenUpOnEarly() {
        List<Shop> shops = new ArrayList<>();
        shop(
                        "orders.groups.mail.after=db",
                        "orders.groups.db.executor=pool",
                        "orders.groups.db.max-attempts=-1",
                        "orders.consumer.shutdown-timeout=50ms")
                .withBean("pool", ThreadPoolTaskExecutor.class)
                .run(context -> {
                    shops.add(context.getBean(Shop.class));
                    shops.get(0).db = JournalGroupsTest::down;
                    offer(context, "orders", "a", "b");
                });

        assertThat(shops.get(0).mailed).isEmpty();
    }

    @Test
    void healthNamesTheGroupThatStalls() {
        shop("orders.groups.mail.stall-timeout=1ms").run(context -> {
            CompletableFuture<Void> gate = new CompletableFuture<>();
            context.getBean(Shop.class).mail = event -> gate.join();
            offer(context, "orders", "a");

            eventually(() -> RingHealth.problems(context.getBean(RingRegistry.class))
                    .getOrDefault("orders", "")
                    .startsWith("group 'Mail': stalled"));
            gate.complete(null);
        });
    }

    @Test
    void theEndpointAndTheMetersShowAndSteerEachGroup() throws Exception {
        try (ConfigurableApplicationContext context = webApplication(Shop.class)
                .properties(
                        "management.endpoint.ringbuffers.access=unrestricted",
                        "ringbuffer.rings.orders.journal.enabled=true",
                        "ringbuffer.rings.orders.mode=overwrite",
                        "ringbuffer.rings.orders.capacity=2",
                        "ringbuffer.rings.orders.groups.mail.after=db")
                .run()) {
            String path = "/actuator/ringbuffers/orders";
            assertThat(post(context, path, "{\"action\":\"pause\",\"group\":\"mail\"}")
                            .statusCode())
                    .isEqualTo(200);
            for (String event : List.of("a", "b", "c")) {
                offer(context, "orders", event);
                flush(context);
            }

            String json = get(context, path).body();
            assertThat(JsonPath.<Map<String, Object>>read(json, "groups.Mail"))
                    .containsAllEntriesOf(Map.of(
                            "lag",
                            2,
                            "missed",
                            1,
                            "failed",
                            0,
                            "state",
                            "paused",
                            "pausedItself",
                            true,
                            "after",
                            List.of("db")));
            assertThat(JsonPath.<Map<String, Object>>read(json, "consumer"))
                    .containsAllEntriesOf(Map.of("handled", 3, "state", "running"));
            assertThat(JsonPath.<Integer>read(json, "lost.overwritten")).isOne();
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            assertThat(meters.get("ringbuffer.group.lag")
                            .tag("group", "Mail")
                            .gauge()
                            .value())
                    .isEqualTo(2);
            assertThat(meters.get("ringbuffer.group.missed")
                            .tag("group", "Mail")
                            .functionCounter()
                            .count())
                    .isOne();
            assertThat(meters.get("ringbuffer.group.handled")
                            .tag("group", "db")
                            .functionCounter()
                            .count())
                    .isEqualTo(3);
            assertThat(meters.get("ringbuffer.group.paused")
                            .tag("group", "Mail")
                            .gauge()
                            .value())
                    .isOne();
            for (String refused :
                    List.of("{\"action\":\"clear\",\"group\":\"db\"}", "{\"action\":\"pause\",\"group\":\"x\"}")) {
                assertThat(post(context, path, refused).statusCode()).isEqualTo(400);
            }
            assertThat(ring(context, "orders").size()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "orders.groups.sms.max-attempts=2 | groups.sms.max-attempts=2 | no listener is in",
                "orders.groups.mail.after=dbb | names 'dbb' | [db, Mail]",
                "orders.groups.mail.after=default | names 'default' | no listener is in",
                "orders.groups.mail.after=mail | closes a cycle | mail after mail",
                "orders.groups.mail.after=db;orders.groups.db.after=mail | closes a cycle | after db",
                "orders.groups.mail.concurrency=0 | groups.mail.concurrency=0 | out of range",
                "orders.groups.mail.afer=db | unknown key | Did you mean after?",
                "orders.groups.mail.capacity=2 | unknown key | max-attempts",
                "orders.groups=db,mail | where keys belong | annotation makes a group",
                "orders.consumer.group=db | unknown key | @RingListener(group",
                "orders.groups.mail.executor=none | groups.mail.executor | no such Executor",
                "orders.groups.mail.dead-letter=orders | cycle | groups.mail.dead-letter",
                "orders.groups.mail.order-by=nothing | groups.mail.order-by=nothing | does not fit",
                "orders.mode=request-response | journal.enabled=true | contradicts mode",
                "orders.records.memory=1MB | journal.enabled=true | contradicts records.memory",
                "orders.conflate-by=id | journal.enabled=true | contradicts conflate-by"
            })
    void aMistakeIsNamed(String properties, String one, String other) {
        assertRefused(shop(properties.split(";")), one, other);
    }

    @Test
    void groupsNeedAJournalAndNeitherCanBeADefault() {
        String key = "ringbuffer.rings.orders.journal.enabled=true";
        assertRefused(rings("orders.capacity=8").withBean(Shop.class), "only a journal has groups", key);
        assertRefused(rings("orders.groups.db.batch-size=2"), "groups.db.batch-size=2", key);
        assertRefused(rings().withPropertyValues("ringbuffer.defaults.journal.enabled=true"), "cannot be a default");
        assertRefused(rings().withPropertyValues("ringbuffer.defaults.groups.db.batch-size=2"), "cannot be a default");
        assertRefused(shop().withPropertyValues("second=--"), "no letter or digit");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ringbuffer.rings.orders.groups.sendMail.maxAttempts=7;ringbuffer.rings.orders.groups.send_mail.after[0]=DB",
                "ringbuffer.rings.orders.groups.send-mail.consumer.max-attempts=7;ringbuffer.rings.orders.groups.send-mail.after=[db, db,]",
                "RINGBUFFER_RINGS_ORDERS_GROUPS_SEND_MAIL_MAX_ATTEMPTS=7;RINGBUFFER_RINGS_ORDERS_GROUPS_SENDMAIL_AFTER=db"
            })
    void keysAreTakenAsPeopleTypeThem(String lines) {
        Map<String, Object> values = new HashMap<>();
        Stream.of(lines.split(";")).forEach(line -> values.put(line.split("=", 2)[0], line.split("=", 2)[1]));
        shop("orders.consumer.batch-size=3")
                .withPropertyValues("second=send-mail")
                .withInitializer(context -> context.getEnvironment()
                        .getPropertySources()
                        .addFirst(
                                lines.startsWith("R")
                                        ? new SystemEnvironmentPropertySource("typed", values)
                                        : new MapPropertySource("typed", values)))
                .run(context -> assertThat(context.getBean(RingRegistry.class)
                                .get("orders")
                                .groups()
                                .get("sendmail"))
                        .extracting(
                                Group::name,
                                Group::after,
                                it -> it.settings().drain().retry().maxAttempts(),
                                it -> it.settings().drain().batchSize())
                        .containsExactly("send-mail", List.of("db"), 7, 3));
    }
}
