package dev.ringbuffer.spring.internal.kafka;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.StringSerializer;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.core.RoutingKafkaTemplate;

/**
 * What can be found out about the producer that a template uses for one topic.
 *
 * @param takesOnlyStringKeys as Boot's default serializer does, while a key such as {@code id} is often a number
 * @param hurry has the producer send what it holds without waiting out {@code linger.ms}
 */
record Producers(boolean takesOnlyStringKeys, Runnable hurry) {

    private static final Producers UNKNOWN = new Producers(false, () -> {});

    static Producers of(KafkaTemplate<Object, Object> template, String topic) {
        try {
            boolean routing = template instanceof RoutingKafkaTemplate;
            ProducerFactory<Object, Object> factory = template instanceof RoutingKafkaTemplate router
                    ? router.getProducerFactory(topic)
                    : template.getProducerFactory();
            if (factory == null) { // a mock's
                return UNKNOWN;
            }
            Map<String, Object> config = factory.getConfigurationProperties();
            Object instance = factory.getKeySerializer();
            Object keys =
                    instance != null ? instance.getClass() : config.get(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG);
            boolean lingers = !String.valueOf(config.get(ProducerConfig.LINGER_MS_CONFIG))
                    .strip()
                    .equals("0");
            KafkaTemplate<Object, Object> flushable = routing ? new KafkaTemplate<>(factory) : template;
            return new Producers(
                    StringSerializer.class.equals(keys)
                            || StringSerializer.class.getName().equals(keys),
                    lingers ? flushable::flush : UNKNOWN.hurry);
        } catch (UnsupportedOperationException | IllegalStateException e) {
            return UNKNOWN; // a factory that keeps its configuration to itself, or no route: sending will say so
        }
    }
}
