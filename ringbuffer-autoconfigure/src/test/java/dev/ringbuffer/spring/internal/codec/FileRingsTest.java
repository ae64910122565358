package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static dev.ringbuffer.autoconfigure.Apps.threads;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringbuffer.autoconfigure.Forked;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.health.RingHealth;
import dev.ringbuffer.spring.internal.metrics.RingMetrics;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.ConfigDataApplicationContextInitializer;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.Assert;

/** A ring in a file, with the starter's other features. */
@ExtendWith(OutputCaptureExtension.class)
class FileRingsTest extends InFile {

    @Test
    void anOutageAndAShutdownLoseNothing(CapturedOutput log) {
        shop(order -> true, "orders.dump.directory=" + directory.resolve("dumps"))
                .run(context -> {
                    offer(context, "orders", "a", "b");
                    eventually(() ->
                            context.getBean(Rings.class).consumerStats("orders").retrying() == 1);
                });
        assertThat(log).contains("leaves 2 unfinished events in its file").doesNotContain("lost", "gave up");
        assertThat(directory.resolve("dumps")).isEmptyDirectory();

        shop(order -> false).run(context -> {
            assertThat(saved(context)).containsExactly("a", "b");
            assertThat(json(context, "orders").get("journal"))
                    .isEqualTo(Map.of("size", 16384L, "recovered", 2L, "damaged", 0L, "failed", false));
            MeterRegistry meters = new SimpleMeterRegistry();
            new RingMetrics(context.getBean(RingRegistry.class)).bindTo(meters);
            assertThat(meters.get("ringbuffer.journal.recovered").gauge().value())
                    .isEqualTo(2);
        });
        shop(order -> false).run(context -> assertThat(saved(context)).isEmpty());
        assertThat(warnings).isEmpty();
    }

    @Test
    void aLimitThatIsSetHolds() {
        shop("a"::equals, "orders.groups.db.max-attempts=2").run(context -> {
            offer(context, "orders", "a", "b");
            assertThat(saved(context)).containsExactly("b");
            assertThat(loops(context, "orders").failed()).isOne();
        });
    }

    @Test
    void warnsOfLettersInMemoryAndOfAnAbsentGroup(CapturedOutput log) {
        shop(order -> false, "orders.consumer.dead-letter=failed", "failed.capacity=9")
                .run(context -> assertThat(context).hasNotFailed());
        orders(String.class).run(context -> assertThat(context).hasNotFailed());

        assertThat(log).contains("'failed' is only in memory");
        assertThat(warnings).singleElement().asString().contains("no listener is in its group 'db'");
    }

    @Test
    void aFileThatIsGoneTurnsHealthDownAndItsEventsCountAsLost(CapturedOutput log) {
        shop(order -> true, "orders.journal.sync=1ms").run(context -> {
            offer(context, "orders", "x", "y");
            Files.delete(directory.resolve("orders.journal"));
            eventually(() ->
                    !RingHealth.problems(context.getBean(RingRegistry.class)).isEmpty());

            assertThat(ring(context, "orders").offer("a")).isFalse();
        });
        assertThat(log).contains("2 discarded").doesNotContain("leaves");
    }

    @Test
    void aSecondContextIsRefusedAndAFailedOneLeavesNoLock() {
        orders(String.class).run(first -> assertRefused(orders(String.class), "orders.journal", "in this process"));
        assertRefused(orders(String.class, "orders.consumer.order-by=nothing"), "nothing");

        orders(String.class).run(context -> assertThat(context).hasNotFailed());
        eventually(() -> threads("ringbuffer-sync-orders").isEmpty());
    }

    @Test
    void aRingThatTheApplicationClosesIsStillDrained() {
        shop(order -> false, "orders.consumer.auto-start=false").run(context -> {
            offer(context, "orders", "a");
            ring(context, "orders").close();
            context.getBean(Rings.class).resume("orders");

            assertThat(saved(context)).containsExactly("a");
        });
    }

    @Test
    void isNoModel() {
        orders(String.class)
                .run(context -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> context.getBean(Rings.class).create("copy", "orders", String.class))
                        .withMessageContaining("in a file"));
    }

    @Test
    void aBeanInAFileRidesOutAnOutageToo() {
        Shop shop = new Shop();
        shop.fails = order -> true;
        rings().withBean("shop", Shop.class, () -> shop)
                .withBean(
                        "own",
                        Journal.class,
                        () -> Journal.<String>builder("orders")
                                .directory(directory, new CodecsTest.Shouting())
                                .size(4096)
                                .build())
                .run(context -> {
                    offer(context, "orders", "a");
                    eventually(() ->
                            context.getBean(Rings.class).consumerStats("orders").retrying() == 1);
                    shop.fails = order -> false;
                    assertThat(saved(context)).containsExactly("A");
                });
    }

    @Test
    void warnsOfADefaultDirectoryThatNoRingUses(CapturedOutput log) {
        ApplicationContextRunner app = rings("a.type=java.lang.String")
                .withPropertyValues("ringbuffer.defaults.journal.directory=" + directory);
        app.withPropertyValues("ringbuffer.rings.a.journal.enabled=true")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(log).doesNotContain("puts no ring");

        app.run(context -> assertThat(context).hasNotFailed());
        assertThat(log).contains("puts no ring into a file");
    }

    @Test
    void onlyARingThatAsksForItIsInAFile() {
        orders(String.class, "orders.journal.enabled=false", "plain.capacity=1").run(context -> {
            assertThat(context.getBeansOfType(Journal.class)).isEmpty();
            assertThat(directory).isEmptyDirectory();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"Always", "never", "500 ms", "PT2S"})
    void takesSyncAsPeopleWriteIt(String sync) {
        orders(String.class, "orders.journal.sync=" + sync)
                .run(context -> assertThat(ring(context, "orders").offer("a")).isTrue());
    }

    @ParameterizedTest
    @CsvSource({
        "orders.journal.sync=0, 'always, never'",
        "orders.journal.sync=false, 'always, never'",
        "orders.journal.size=64, 4KB to 1GB",
        "orders.journal.dir=data, Did you mean journal.directory",
        "orders.journal.size=2GB, 4KB to 1GB",
        "orders.mode=request-response, contradicts",
        "orders.conflate-by=length, contradicts"
    })
    void refusesKeysThatCannotWork(String key, String words) {
        assertRefused(orders(String.class, key), words);
    }

    @Test
    void refusesKeysOfAFileWithoutOne() {
        assertRefused(
                rings("orders.journal.enabled=true", "orders.journal.sync=always"),
                "does nothing without journal.directory");
    }

    @Test
    void aBacklogLargerThanTheHeapIsRecoveredShownDumpedAndDelivered() throws Exception {
        assertThat(Forked.run(LargeBacklog.class, List.of("-Xmx48m"), directory.toString()))
                .contains("delivered 300");
    }

    static final class LargeBacklog {
        public static void main(String[] arguments) {
            ApplicationContextRunner app = rings(
                    "big.type=byte[]",
                    "big.journal.directory=" + arguments[0],
                    "big.journal.size=80MB",
                    "big.dump.directory=" + arguments[0],
                    "big.consumer.order-by=hashCode()",
                    "big.consumer.batch-size=4",
                    "big.consumer.max-backoff=1s");
            app.run(context ->
                    IntStream.range(0, 300).forEach(i -> offer(context, "big", (Object) new byte[256 << 10])));
            app.run(context -> {
                Rings rings = context.getBean(Rings.class);
                assertThat(context.getBean(RingRegistry.class).get("big").newest(300))
                        .hasSizeBetween(1, 20);
                assertThat(Files.size(rings.dump("big").orElseThrow())).isGreaterThan(300L * (256 << 10));
                AtomicBoolean down = new AtomicBoolean(true);
                AtomicInteger calls = new AtomicInteger();
                rings.listen(
                        "big", byte[].class, batch -> Assert.state(calls.incrementAndGet() > 0 && !down.get(), "down"));
                eventually(() -> calls.get() > 12);
                assertThat(rings.consumerStats("big").inFlight()).isLessThan(30);
                down.set(false);
                flush(context);
                System.out.println("delivered " + rings.consumerStats("big").handled());
            });
        }
    }

    @Test
    void twoTestContextsAreOpenAtOnceWithTheManualsProperties() {
        ApplicationContextRunner test = rings("a.type=java.lang.String", "a.journal.directory=${rings.directory:data}")
                .withPropertyValues("spring.config.import=classpath:own-directory.properties")
                .withInitializer(new ConfigDataApplicationContextInitializer());
        test.run(first -> test.run(second -> {
            assertThat(first.getBean(Rings.class).get("a", String.class).offer("x"))
                    .isTrue();
            assertThat(second.getBean(Rings.class).get("a", String.class).size())
                    .isZero();
        }));
    }
}
