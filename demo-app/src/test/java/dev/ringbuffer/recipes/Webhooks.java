package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.stereotype.Service;

@Service
class Webhooks {

    record Webhook(long tenant, String body) {}

    final Queue<Webhook> sent = new ConcurrentLinkedQueue<>();
    private final Rings rings;

    Webhooks(Rings rings) {
        this.rings = rings;
    }

    /** False if this tenant's ring is full. Throws if there are too many tenants. */
    boolean submit(Webhook webhook) {
        return rings.create("webhooks-" + webhook.tenant(), "webhooks", Webhook.class)
                .offer(webhook);
    }

    void offboard(long tenant) {
        if (rings.names().contains("webhooks-" + tenant)) {
            rings.remove("webhooks-" + tenant);
        }
    }

    @RingListener("webhooks") // and every ring that is made like it
    public void send(Webhook webhook) {
        sent.add(webhook);
    }
}
