package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Takes the place of {@link KafkaForwarding} without spring-kafka, and refuses a ring that is to be forwarded. */
public final class KafkaAbsent implements Feature, SmartInitializingSingleton {

    private final RingRegistry registry;

    public KafkaAbsent(RingRegistry registry) {
        this.registry = registry;
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry.attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        if (KafkaKeys.topicOf(ring) != null) {
            throw new RingConfigurationException(
                    "Ring '%s' has %s, but spring-kafka is not on the class path."
                            .formatted(ring.name(), RingNames.property(ring.name(), "kafka.topic")),
                    "Add the dependency org.springframework.kafka:spring-kafka or, on Boot 4, org.springframework.boot:spring-boot-starter-kafka.");
        }
        return Attachment.NONE;
    }
}
