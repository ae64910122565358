package dev.ringbuffer.demo;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingCapture;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Takes orders, and feeds three rings in the three possible ways: by capture, by event and by hand. */
@Service
class OrderService {

    private final AtomicLong ids = new AtomicLong();
    private final ApplicationEventPublisher events;
    private final Ring<Order> tickerRing;

    OrderService(ApplicationEventPublisher events, Ring<Order> tickerRing) {
        this.tickerRing = tickerRing;
        this.events = events;
    }

    @RingCapture("orders")
    public Order place(String product, int quantity) {
        Order order = new Order(ids.incrementAndGet(), product, quantity);
        events.publishEvent(new ReceiptWorkers.ReceiptDue(order));
        tickerRing.offer(order);
        return order;
    }
}
