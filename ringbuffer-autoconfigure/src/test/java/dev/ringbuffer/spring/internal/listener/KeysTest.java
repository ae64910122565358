package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.json.RingJson;
import dev.ringbuffer.spring.internal.logging.LossMonitor;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class KeysTest {

    record Device(String id) {}

    record Reading(Device device, int value) {
        Reading(String device, int value) {
            this(device == null ? null : new Device(device), value);
        }
    }

    static class Store {
        final Map<String, List<Integer>> values = new ConcurrentHashMap<>();
        volatile boolean down;

        @RingListener("a")
        CompletableFuture<?> save(List<Reading> readings) {
            return CompletableFuture.runAsync(() -> {
                if (down) {
                    throw new IllegalStateException();
                }
                readings.forEach(
                        reading -> values.computeIfAbsent(reading.device().id(), any -> new ArrayList<>())
                                .add(reading.value()));
            });
        }
    }

    @Test
    void fourLoopsKeepEachDevicesOrderAndAnEventWithoutAKeyFailsAlone() {
        rings(
                        "a.capacity=16384",
                        "a.consumer.concurrency=4",
                        "a.consumer.batch-size=20",
                        "a.consumer.order-by=device.id")
                .withBean(Store.class)
                .run(context -> {
                    offer(context, "a", new Reading((String) null, 0));
                    IntStream.range(0, 10_000).forEach(i -> offer(context, "a", new Reading("d" + i % 50, i)));
                    flush(context);

                    assertThat(context.getBean(Store.class).values.values())
                            .hasSize(50)
                            .allSatisfy(
                                    values -> assertThat(values).hasSize(200).isSorted());
                    assertThat(loops(context, "a"))
                            .extracting("handled", "failed")
                            .containsExactly(10_000L, 1L);
                });
    }

    @Test
    void aChattyDeviceEvictsNoOtherAndThatIsNoLossToReport(CapturedOutput output) {
        rings("a.capacity=50", "a.conflate-by=device.id", "a.consumer.auto-start=false")
                .withBean(Store.class)
                .run(context -> {
                    IntStream.range(0, 50).forEach(i -> offer(context, "a", new Reading("d" + i, i)));
                    IntStream.range(0, 1000).forEach(i -> offer(context, "a", new Reading("d0", i)));
                    assertThat(ring(context, "a").offer(new Reading((String) null, 4111)))
                            .isFalse();
                    context.getBean(Rings.class).resume("a");
                    flush(context);

                    assertThat(context.getBean(Store.class).values).hasSize(50).containsEntry("d0", List.of(999));
                    assertThat(RingJson.of(context.getBean(RingRegistry.class).get("a")))
                            .containsEntry("overwriteExpected", true)
                            .containsEntry("conflates", true);
                });
        assertThat(output)
                .contains("lost 1 events: 1 rejected", "conflate-by made no event for ring 'a'")
                .doesNotContain("overwritten", "4111");
    }

    @Test
    void aLetterFromAConflatingRingIsNotReplayed(CapturedOutput output) {
        rings("a.conflate-by=device", "a.consumer.dead-letter=dead", "dead.capacity=4")
                .withBean(Store.class)
                .run(context -> {
                    context.getBean(Store.class).down = true;
                    offer(context, "a", new Reading("d", 1));
                    flush(context);

                    assertThat(context.getBean(Rings.class).replay("dead", 1)).isZero();
                    assertThat(output).contains("a conflating ring");
                });
    }

    @Test
    void whatIsSetAsideAtShutdownIsCountedAndDumpedInOrder(@TempDir Path dumps, CapturedOutput output)
            throws IOException {
        rings(
                        "a.capacity=2",
                        "a.dump.directory=" + dumps,
                        "a.consumer.order-by=#this / 10",
                        "a.consumer.max-attempts=-1",
                        "a.consumer.batch-size=1",
                        "a.consumer.shutdown-timeout=50ms")
                .run(context -> {
                    context.getBean(Rings.class).listen("a", Object.class, batch -> {
                        throw new IllegalStateException();
                    });
                    offer(context, "a", 10, 11);
                    eventually(() -> loops(context, "a").inFlight() == 2);
                    offer(context, "a", 12);
                    context.getBean(LossMonitor.class).stop();
                });

        assertThat(output).contains("lost 3 events: 1 discarded, 2 failed");
        try (Stream<Path> files = Files.list(dumps)) {
            assertThat(Files.readAllLines(files.findFirst().orElseThrow()))
                    .hasSize(4)
                    .endsWith("10", "11", "12");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a.consumer.order-by=device.      |                            | does not parse
            a.consumer.order-by=#device      |                            | no variables
            a.conflate-by=@keys.of(#root)    |                            | no variables or beans
            a.conflate-by='device'           |                            | Leave out the quotes
            a.conflate-by=value = 1          |                            | would change the event
            a.consumer.order-by=devcie       |                            | has no public property 'devcie'
            a.conflate-by=getDevice()        |                            | no public method 'getDevice'
            a.conflate-by.tenant=            |                            | as in [tenant, id]
            a.consumer.conflate-by=device    |                            | Did you mean conflate-by?
            a.conflate-by={value, device.di} |                            | Device has no public property 'di'
            b.consumer.order-by=id           | b.type=java.lang.String    | does not fit its type
            a.conflate-by=device             | a.mode=overwrite           | Use mode producer-consumer
            a.conflate-by=device             | a.mode=request-response    | its own reply
            a.conflate-by=device             | a.records.memory=1MB       | byte records
            a.consumer.order-by=device       | a.records.memory=1MB       | byte records
            a.consumer.order-by=value        | a.conflate-by=device       | contradicts conflate-by
            """)
    void aBadKeyFailsStartUpWithItsFix(String key, String other, String words) {
        assertRefused(
                rings(key, other == null ? "a.capacity=1" : other).withBean(Store.class),
                key.substring(0, key.indexOf('=')),
                words);
    }

    @Test
    void aKeyIsRefusedAsADefaultAndOnABeanThatItCannotWorkOn() {
        for (String key : List.of("consumer.order-by", "conflate-by")) {
            assertRefused(rings().withPropertyValues("ringbuffer.defaults." + key + "=id"), key, "cannot be a default");
        }
        assertRefused(
                rings("a.mode=mpmc", "a.when-full=overwrite", "a.conflate-by=id"), "conflate-by", "when-full reject");
        assertRefused(
                rings("a.consumer.order-by=id")
                        .withBean(
                                "own",
                                RecordRing.class,
                                () -> RecordRing.builder("a").build()),
                "order-by",
                "records");
        assertRefused(
                rings("a.consumer.order-by=id")
                        .withBean(
                                "own",
                                Ring.class,
                                () -> Ring.builder("a")
                                        .conflateBy(event -> event)
                                        .build()),
                "order-by",
                "conflateBy");
    }

    @Test
    void aKeyCanBeAListOfAMapsEntriesAndAMissingOneIsNoNullKey(CapturedOutput output) {
        rings("a.conflate-by[0]=tenant", "a.conflate-by[1]=id").run(context -> {
            for (int round = 0; round < 300; round++) { // past the point at which it is compiled
                offer(context, "a", Map.of("tenant", "x", "id", round % 2), Map.of("tenant", "y", "id", 0));
            }

            assertThat(ring(context, "a").size()).isEqualTo(3);
            assertThat(ring(context, "a").offer(Map.of("tenant", "x", "ID", 0))).isFalse();
        });
        assertThat(output).contains("The key {tenant,id} could not be computed");
    }
}
