package dev.ringbuffer.demo;

import dev.ringbuffer.drain.Batch;
import dev.ringbuffer.spring.RingListener;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.stereotype.Component;

/** Shows the latest orders, and so prefers fresh ones to all: its ring overwrites where {@code orders} rejects. */
@Component
class Ticker {

    private static final Log log = LogFactory.getLog(Ticker.class);

    private final Conditions conditions;

    Ticker(Conditions conditions) {
        this.conditions = conditions;
    }

    @RingListener("ticker")
    void show(Batch<Order> orders) throws InterruptedException {
        conditions.dawdleIfSlow();
        log.debug("Up to order " + orders.get(orders.size() - 1).id() + ", after skipping " + orders.lostBefore());
    }
}
