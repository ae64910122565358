package dev.ringbuffer.spring.internal.kafka;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.internal.registry.Loss;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;

@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KafkaForwardingTest {

    private static Broker broker;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        broker = new Broker(directory);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    private static ApplicationContextRunner forwarding(Map<String, Object> producer, String... properties) {
        Map<String, Object> config = new HashMap<>(producer);
        config.putAll(Map.of(
                "bootstrap.servers",
                broker.address,
                "key.serializer",
                StringSerializer.class,
                "value.serializer",
                StringSerializer.class));
        DefaultKafkaProducerFactory<Object, Object> producers = new DefaultKafkaProducerFactory<>(config);
        return rings(properties)
                .withBean(ProducerFactory.class, () -> producers)
                .withBean(KafkaTemplate.class, () -> new KafkaTemplate<>(producers));
    }

    @Test
    void twentyThousandKeyedEventsWrittenJustBeforeShutdownAllArriveInOrder() {
        forwarding(
                        Map.of(),
                        "a.capacity=20000",
                        "a.kafka.topic=orders",
                        "a.kafka.key=length()",
                        "a.consumer.shutdown-timeout=60s")
                .run(context -> offer(
                        context,
                        "a",
                        IntStream.range(0, 20_000).mapToObj(String::valueOf).toArray()));
        assertThat(read("orders", 20_000))
                .isEqualTo(IntStream.range(0, 20_000)
                        .mapToObj(i -> String.valueOf(i).length() + "=" + i)
                        .toList());
    }

    @Test
    void anEventThatCannotBeSentIsDeadLetteredAloneAlsoInTransactions() {
        forwarding(
                        Map.of("transactional.id", "tx-"),
                        "a.kafka.topic=mixed",
                        "a.consumer.max-delay=1h",
                        "a.consumer.split-on-failure=true",
                        "a.consumer.dead-letter=failed",
                        "failed.capacity=9")
                .run(context -> {
                    offer(context, "a", "x", 42, "y");
                    flush(context);
                    assertThat(loops(context, "a"))
                            .extracting("handled", "deadLettered")
                            .containsExactly(2L, 1L);
                });
        assertThat(read("mixed", 2)).containsExactly("null=x", "null=y");
    }

    @Test
    @Order(Integer.MAX_VALUE) // it stops the broker
    void withTheBrokerAwayWritersGoOnAndEveryEventIsAccountedFor() {
        Map<String, Object> impatient =
                Map.of("max.block.ms", 200, "request.timeout.ms", 200, "delivery.timeout.ms", 400);
        forwarding(
                        impatient,
                        "a.capacity=100",
                        "a.kafka.topic=away",
                        "a.consumer.batch-size=50",
                        "a.consumer.max-attempts=-1",
                        "a.consumer.shutdown-timeout=500ms")
                .run(context -> {
                    ManagedRing managed = context.getBean(RingRegistry.class).get("a");
                    Ring<Object> ring = ring(context, "a");
                    offer(context, "a", "stored");
                    flush(context);
                    broker.close();
                    Instant away = Instant.now();
                    IntStream.range(0, 10_000).mapToObj(String::valueOf).forEach(ring::offer);
                    eventually(() -> Optional.ofNullable(managed.drainStats().lastError())
                            .filter(error -> error.at().isAfter(away))
                            .isPresent());
                    context.close();
                    Loss loss = Loss.of(ring.stats(), managed.drainStats());
                    assertThat(managed.drainStats().handled()).isEqualTo(1);
                    assertThat(loss.total()).isEqualTo(10_000);
                    assertThat(loss.failed()).isBetween(1L, 50L);
                });
    }

    @Test
    void refusesWhatCannotBeForwarded() {
        assertRefused(
                rings("a.kafka.topic=t").withClassLoader(new FilteredClassLoader("org.springframework.kafka")),
                "a.kafka.topic",
                "org.springframework.kafka:spring-kafka");
        assertRefused(rings("a.kafka.topic=t"), "a.kafka.topic", "KafkaTemplate");
        assertRefused(rings("a.kafka.topic=t", "a.kafka.key=id +"), "a.kafka.key=id +", "does not parse");
        assertRefused(rings("a.kafka.key=id"), "a.kafka.key=id", "kafka.topic");
        assertRefused(rings("a.kafka.topic=my topic"), "a.kafka.topic=my topic");
    }

    private static List<String> read(String topic, int count) {
        List<String> records = new ArrayList<>();
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                broker.address,
                "auto.offset.reset",
                "earliest",
                "isolation.level",
                "read_committed");
        try (var consumer = new KafkaConsumer<>(config, new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(List.of(new TopicPartition(topic, 0)));
            await().pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .atMost(Duration.ofSeconds(30))
                    .until(() -> {
                        consumer.poll(Duration.ofMillis(100))
                                .forEach(record -> records.add(record.key() + "=" + record.value()));
                        return records.size() >= count;
                    });
        }
        return records;
    }
}
