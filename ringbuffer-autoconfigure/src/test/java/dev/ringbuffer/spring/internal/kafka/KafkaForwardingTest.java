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
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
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
import java.util.regex.Pattern;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafka;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.PartitionOffset;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.RoutingKafkaTemplate;
import org.springframework.kafka.listener.ContainerProperties.AckMode;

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
        DefaultKafkaProducerFactory<Object, Object> producers = producers(producer);
        return rings(properties)
                .withBean(ProducerFactory.class, () -> producers)
                .withBean(KafkaTemplate.class, () -> new KafkaTemplate<>(producers));
    }

    private static DefaultKafkaProducerFactory<Object, Object> producers(Map<String, Object> producer) {
        Map<String, Object> config = new HashMap<>(producer);
        config.putAll(Map.of(
                "bootstrap.servers",
                broker.address,
                "key.serializer",
                StringSerializer.class,
                "value.serializer",
                StringSerializer.class));
        return new DefaultKafkaProducerFactory<>(config);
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
    void aBatchDoesNotWaitOutTheLingerAlsoBehindARoutingTemplate() {
        Map<String, Object> lingering = Map.of("linger.ms", 3_600_000, "delivery.timeout.ms", 7_200_000);
        forwarding(lingering, "a.kafka.topic=linger").run(context -> offer(context, "a", "x"));
        DefaultKafkaProducerFactory<Object, Object> routed = producers(lingering);
        rings("a.kafka.topic=linger", "a.kafka.key=length()")
                .withBean(ProducerFactory.class, () -> routed)
                .withBean(KafkaTemplate.class, () -> new RoutingKafkaTemplate(Map.of(Pattern.compile(".*"), routed)))
                .run(context -> {
                    offer(context, "a", "y");
                    flush(context);
                });
        assertThat(read("linger", 2)).containsExactly("null=x", "1=y");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRecordThatIsRefusedForGoodFailsAloneAndAtOnce(boolean transactional) {
        String topic = "large-" + transactional;
        List<String> good = IntStream.range(0, 200).mapToObj(String::valueOf).toList();
        forwarding(
                        transactional ? Map.of("transactional.id", "large-") : Map.of(),
                        "a.kafka.topic=" + topic,
                        "a.consumer.max-attempts=-1",
                        "a.consumer.max-delay=1h")
                .run(context -> {
                    offer(context, "a", good.subList(0, 100).toArray());
                    offer(context, "a", "x".repeat(2 << 20), 42);
                    offer(context, "a", good.subList(100, 200).toArray());
                    flush(context);
                    assertThat(loops(context, "a"))
                            .extracting("handled", "failed")
                            .containsExactly(200L, 2L);
                });
        assertThat(read(topic, 200))
                .isEqualTo(good.stream().map(value -> "null=" + value).toList());
    }

    @EnableKafka
    static class Consuming {
        @Bean
        ConcurrentKafkaListenerContainerFactory<String, String> kafkaListenerContainerFactory() {
            ConcurrentKafkaListenerContainerFactory<String, String> factory =
                    new ConcurrentKafkaListenerContainerFactory<>();
            factory.setConsumerFactory(new DefaultKafkaConsumerFactory<>(
                    Map.of("bootstrap.servers", broker.address), new StringDeserializer(), new StringDeserializer()));
            factory.getContainerProperties().setAckMode(AckMode.MANUAL);
            return factory;
        }
    }

    static class Reader {
        @RingCapture(value = "seen", payload = "#value")
        @KafkaListener(
                topicPartitions =
                        @org.springframework.kafka.annotation.TopicPartition(
                                topic = "captured",
                                partitionOffsets = @PartitionOffset(partition = "0", initialOffset = "0")))
        public void on(String value) {}
    }

    @Test
    void aKafkaListenerIsCaptured() {
        forwarding(Map.of(), "a.kafka.topic=captured", "seen.mode=overwrite")
                .withUserConfiguration(Consuming.class)
                .withBean(Reader.class)
                .run(context -> {
                    offer(context, "a", "x");
                    eventually(() -> ring(context, "seen").snapshot().equals(List.of("x")));
                });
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

    static class Checker {
        @RingListener(value = "a", group = "check")
        void check(String event) {
            assertThat(event).isNotEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"groups.check.after=default", "capacity=9"})
    void aJournalIsForwardedByItsDefaultGroup(String key) {
        String topic = key.replace('=', '-');
        forwarding(Map.of(), "a.journal.enabled=true", "a.kafka.topic=" + topic, "a." + key)
                .withBean(Checker.class)
                .run(context -> {
                    offer(context, "a", "x");
                    flush(context);
                    assertThat(context.getBean(Rings.class).groupStats("a")).containsOnlyKeys("check", "default");
                    assertThat(loops(context, "a").handled()).isEqualTo(2);
                });

        assertThat(read(topic, 1)).containsExactly("null=x");
    }
}
