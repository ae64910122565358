package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.drain.Listener;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;

/** Sends a batch and waits for every acknowledgement, so that a handled event is a stored one. */
final class KafkaForwarder implements Listener.Handler {

    private final KafkaTemplate<Object, Object> template;
    private final String topic;
    private final @Nullable Expression key;
    private final EvaluationContext context = new StandardEvaluationContext();
    private final boolean stringKeys;

    KafkaForwarder(KafkaTemplate<Object, Object> template, String topic, @Nullable Expression key) {
        this.template = template;
        this.topic = topic;
        this.key = key;
        this.stringKeys = key != null && hasStringKeys(template.getProducerFactory());
    }

    /** Boot's default serializer takes only strings, and a key such as {@code id} is often a number. */
    private static boolean hasStringKeys(@Nullable ProducerFactory<Object, Object> factory) {
        if (factory == null) {
            return false;
        }
        try {
            Object instance = factory.getKeySerializer();
            Object configured = instance != null
                    ? instance.getClass()
                    : factory.getConfigurationProperties().get(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG);
            return StringSerializer.class.equals(configured)
                    || StringSerializer.class.getName().equals(configured);
        } catch (UnsupportedOperationException e) {
            return false; // a factory that keeps its configuration to itself
        }
    }

    @Override
    public @Nullable Object handle(Object batch) throws Throwable {
        List<CompletableFuture<?>> sent = new ArrayList<>();
        try {
            if (template.isTransactional()) {
                template.executeInTransaction(operations -> send((List<?>) batch, sent));
            } else {
                send((List<?>) batch, sent);
            }
        } catch (RuntimeException e) {
            sent.add(CompletableFuture.failedFuture(e));
        }
        try {
            // Also after a failure, so that a retry does not overtake what is still under way.
            return CompletableFuture.allOf(sent.toArray(CompletableFuture<?>[]::new))
                    .get();
        } catch (ExecutionException e) {
            throw Objects.requireNonNullElse(e.getCause(), e);
        }
    }

    private boolean send(List<?> events, List<CompletableFuture<?>> sent) {
        for (Object event : events) {
            Object value = key == null ? null : key.getValue(context, event);
            sent.add(
                    value == null
                            ? template.send(topic, event)
                            : template.send(topic, stringKeys ? value.toString() : value, event));
        }
        return true;
    }
}
