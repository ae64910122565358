package dev.ringbuffer.spring.internal.kafka;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.support.SendResult;

class GiveUpOnTest {

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @SuppressWarnings("unchecked")
    void aRecordWhoseErrorIsInGiveUpOnFailsAlone(boolean atOnce) {
        List<Object> stored = new CopyOnWriteArrayList<>();
        KafkaTemplate<Object, Object> template = new KafkaTemplate<>(new DefaultKafkaProducerFactory<>(Map.of())) {
            @Override
            public CompletableFuture<SendResult<Object, Object>> send(String topic, Object event) {
                if (event.equals("bad") && atOnce) {
                    throw new IllegalArgumentException();
                } else if (event.equals("bad")) {
                    return CompletableFuture.failedFuture(new IllegalArgumentException());
                }
                stored.add(event);
                return CompletableFuture.completedFuture(null);
            }
        };
        rings(
                        "a.kafka.topic=t",
                        "a.consumer.max-attempts=-1",
                        "a.consumer.max-delay=1h",
                        "a.consumer.give-up-on=java.lang.IllegalArgumentException")
                .withBean(KafkaTemplate.class, () -> template)
                .run(context -> {
                    offer(context, "a", "x", "bad", "y", "z");
                    flush(context);

                    assertThat(stored).containsExactly("x", "y", "z");
                    assertThat(loops(context, "a"))
                            .extracting("handled", "failed")
                            .containsExactly(3L, 1L);
                });
    }
}
