package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingCapture;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Takes orders. It touches no database, so a call costs well under a microsecond. */
@Service
class OrderService {

    private final AtomicLong ids = new AtomicLong();
    private final ApplicationEventPublisher events;

    OrderService(ApplicationEventPublisher events) {
        this.events = events;
    }

    @RingCapture("orders")
    public Order place(String product, int quantity) {
        Order order = new Order(ids.incrementAndGet(), product, quantity);
        events.publishEvent(new ReceiptWorkers.ReceiptDue(order));
        return order;
    }
}
