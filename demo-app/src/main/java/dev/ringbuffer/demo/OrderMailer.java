package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingListener;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.stereotype.Component;

/**
 * The group {@code mail} of the {@code orders} journal. It pretends to confirm the orders that {@code db} has finished.
 */
@Component
class OrderMailer {

    private static final Log log = LogFactory.getLog(OrderMailer.class);

    private final Conditions conditions;

    OrderMailer(Conditions conditions) {
        this.conditions = conditions;
    }

    @RingListener(value = "orders", group = "mail")
    void confirm(List<Order> orders) throws InterruptedException {
        conditions.reachMailServer();
        log.debug("Confirmed " + orders.size() + " orders");
    }
}
