package dev.ringbuffer.autoconfigure;

import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.kafka.core.KafkaTemplate;

/** The keys that 0.1.0 released. Others may join them, but none may go or change. */
class ReleasedPropertiesTest {

    /** The key, its type, its default, and a ring with a value that it accepts. */
    private static final List<Key> KEYS = """
            mode                      dev.ringbuffer.Mode                              producer-consumer objects mpmc
            when-full                 dev.ringbuffer.WhenFull                          null  objects overwrite
            capacity                  java.lang.Integer                                4096  objects 7
            type                      java.lang.Class<?>                               null  objects java.lang.String
            propagate-context         java.lang.Boolean                                false carried true
            expose-events             java.lang.Boolean                                false objects true
            records.memory            org.springframework.util.unit.DataSize           null  records 1MB
            records.max-length        org.springframework.util.unit.DataSize           1KB   records 64B
            records.lanes             java.lang.Integer                                1     records 2
            capture.max-wait          java.time.Duration                               0     objects 5ms
            consumer.concurrency      java.lang.Integer                                1     objects 2
            consumer.batch-size       java.lang.Integer                                256   objects 3
            consumer.max-delay        java.time.Duration                               0     objects 5ms
            consumer.wait-strategy    dev.ringbuffer.drain.WaitStrategy                park  objects yield
            consumer.executor         java.lang.String                                 null  objects loops
            consumer.auto-start       java.lang.Boolean                                true  objects false
            consumer.max-attempts     java.lang.Integer                                1     objects -1
            consumer.backoff          java.time.Duration                               100ms objects 1s
            consumer.max-backoff      java.time.Duration                               30s   objects 1m
            consumer.split-on-failure java.lang.Boolean                                false objects true
            consumer.dead-letter      java.lang.String                                 null  objects dead
            consumer.shutdown-timeout java.time.Duration                               10s   objects 1s
            consumer.stall-timeout    java.time.Duration                               null  objects 1m
            dump.directory            java.lang.String                                 null  objects ${dumps}
            dump.on                   java.util.Set<dev.ringbuffer.spring.DumpTrigger> null  objects failure,shutdown
            dump.keep                 java.lang.Integer                                10    objects 2
            dump.min-interval         java.time.Duration                               10s   objects 1s
            kafka.topic               java.lang.String                                 null  objects events
            kafka.key                 java.lang.String                                 null  objects length()
            """.lines()
            .map(line -> line.split(" +", -1))
            .map(cells -> new Key(cells[0], cells[1], cells[2], cells[3], cells[4]))
            .toList();

    private record Key(String name, String type, String defaultValue, String ring, String example) {}

    @TempDir
    Path dumps;

    @Test
    void everyKeyKeepsItsTypeAndDefault() throws IOException {
        List<Map<String, Object>> metadata = Apps.propertyMetadata();
        assertThat(metadata)
                .map(key -> key.get("name") + " " + key.get("type") + " " + key.get("defaultValue"))
                .containsAll(KEYS.stream()
                        .map(key -> "ringbuffer.defaults." + key.name() + " " + key.type() + " " + key.defaultValue())
                        .toList())
                .contains(
                        "ringbuffer.enabled java.lang.Boolean true",
                        "ringbuffer.rings java.util.Map<java.lang.String,dev.ringbuffer.autoconfigure.RingProperties> null",
                        "management.health.ringbuffers.enabled java.lang.Boolean true",
                        "management.endpoint.ringbuffers.enabled java.lang.Boolean true",
                        "management.endpoint.ringbuffers.access org.springframework.boot.actuate.endpoint.Access read_only",
                        "management.endpoint.ringbuffers.cache.time-to-live java.time.Duration 0ms");
    }

    @Test
    void everyKeyIsAcceptedForARing() {
        assertStarts(KEYS.stream().map(key -> "rings." + key.ring() + "." + key.name() + "=" + key.example()));
    }

    @Test
    void everyKeyIsAcceptedAsADefault() {
        assertStarts(Stream.concat(
                KEYS.stream().map(key -> "defaults." + key.name() + "=" + key.example()),
                Stream.of("rings.objects.capacity=7", "rings.records.records.memory=1MB")));
    }

    @Test
    void theStarterCanBeSwitchedOff() {
        rings("orders.capacity=1")
                .withPropertyValues("ringbuffer.enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(Rings.class));
    }

    private void assertStarts(Stream<String> keys) {
        List<String> properties = new ArrayList<>(List.of("dumps=" + dumps, "ringbuffer.enabled=true"));
        keys.forEach(key -> properties.add("ringbuffer." + key));
        rings("dead.capacity=1")
                .withPropertyValues(properties.toArray(String[]::new))
                .withBean("loops", Executor.class, SimpleAsyncTaskExecutor::new)
                .withBean(KafkaTemplate.class, () -> mock(KafkaTemplate.class))
                .run(context -> {
                    assertThat(context).hasNotFailed();
                    Rings rings = context.getBean(Rings.class);
                    assertThat(rings.stats("objects").capacity()).isEqualTo(7);
                    assertThat(rings.records("records").maxLength()).isEqualTo(64);
                });
    }
}
