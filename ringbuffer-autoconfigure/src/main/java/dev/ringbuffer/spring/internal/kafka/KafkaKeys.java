package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.spring.internal.config.KeyChecks;
import dev.ringbuffer.spring.internal.config.KeySection;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import org.jspecify.annotations.Nullable;

/** The {@code kafka} keys: forwarding to Kafka. */
public class KafkaKeys implements KeySection {

    /** Topic to which every event is forwarded through the application's KafkaTemplate. */
    private @Nullable String topic;

    /** SpEL expression for the record key, with the event as its root. */
    private @Nullable String key;

    public @Nullable String getTopic() {
        return topic;
    }

    public void setTopic(@Nullable String topic) {
        this.topic = topic;
    }

    public @Nullable String getKey() {
        return key;
    }

    public void setKey(@Nullable String key) {
        this.key = key;
    }

    @Override
    public void check(KeyChecks checks) {
        checks.that(
                "kafka.topic",
                topic == null || topic.matches("[\\w.-]{1,249}"),
                "is no topic name",
                "Use letters, digits, dots, dashes and underscores.");
        checks.sectionNeeds("kafka.topic");
    }

    /** Null if the ring is not forwarded. A default must not answer the requests of a request ring. */
    static @Nullable String topicOf(ManagedRing ring) {
        return ring.kind().applies("kafka.topic") ? ring.settings().keys(KafkaKeys.class).topic : null;
    }
}
