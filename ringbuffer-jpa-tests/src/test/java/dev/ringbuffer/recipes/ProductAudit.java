package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingEvent;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PostUpdate;
import java.time.Instant;
import org.springframework.context.ApplicationEventPublisher;

class ProductAudit {

    @RingEvent(value = "changes", afterCommit = true)
    record Change(String action, long id, String name, int cents, Instant at) {}

    private final ApplicationEventPublisher events;

    ProductAudit(ApplicationEventPublisher events) {
        this.events = events;
    }

    @PostPersist
    void inserted(Product product) {
        publish("insert", product);
    }

    @PostUpdate
    void updated(Product product) {
        publish("update", product);
    }

    @PostRemove
    void deleted(Product product) {
        publish("delete", product);
    }

    private void publish(String action, Product product) {
        events.publishEvent(new Change(action, product.id, product.name, product.cents, Instant.now()));
    }
}
