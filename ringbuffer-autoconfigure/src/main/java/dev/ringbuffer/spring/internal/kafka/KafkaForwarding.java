package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.spring.internal.registry.Attachment;
import dev.ringbuffer.spring.internal.registry.Feature;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.expression.Expression;
import org.springframework.expression.ParseException;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.kafka.core.KafkaTemplate;

/** Gives every ring that has a {@code kafka.topic} a listener that forwards it. */
public final class KafkaForwarding implements Feature, SmartInitializingSingleton {

    private static final String USUAL_BEAN = "kafkaTemplate";

    private final RingRegistry registry;
    private final BeanFactory beans;

    public KafkaForwarding(RingRegistry registry, BeanFactory beans) {
        this.registry = registry;
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry.attach(this);
    }

    @Override
    public Attachment attachTo(ManagedRing ring) {
        String topic = KafkaKeys.topicOf(ring);
        if (topic != null) {
            Expression key = parse(ring, ring.settings().keys(KafkaKeys.class).getKey());
            Listener.Handler forwarder = new KafkaForwarder(template(ring), topic, key, ring.defaultGroup()::givesUpOn);
            ring.listen(new Listener("kafka#" + topic, Object.class, true, forwarder));
        }
        return Attachment.NONE;
    }

    @SuppressWarnings("unchecked")
    private KafkaTemplate<Object, Object> template(ManagedRing ring) {
        KafkaTemplate<Object, Object> template =
                beans.getBeanProvider(KafkaTemplate.class).getIfUnique();
        if (template == null && !beans.containsBean(USUAL_BEAN)) {
            throw ring.refuse(
                    RingNames.property(ring.name(), "kafka.topic"),
                    "needs one KafkaTemplate bean, but there is none or several",
                    "Declare one, or make one primary. On Boot 4, spring-boot-starter-kafka brings it.");
        }
        return template != null ? template : beans.getBean(USUAL_BEAN, KafkaTemplate.class);
    }

    private static @Nullable Expression parse(ManagedRing ring, @Nullable String key) {
        try {
            return key == null ? null : new SpelExpressionParser().parseExpression(key);
        } catch (ParseException | IllegalStateException e) {
            throw ring.refuse(
                    RingNames.property(ring.name(), "kafka.key") + "=" + key,
                    "does not parse: " + e.getMessage(),
                    "Use a SpEL expression with the event as its root, such as customerId.");
        }
    }
}
