package dev.ringbuffer.demo;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingCapture;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Takes orders, and feeds three rings in the three possible ways: by capture, by event and by hand. */
@Service
class OrderService {

    private final OrderIds ids;
    private final ApplicationEventPublisher events;
    private final Ring<Order> tickerRing;

    OrderService(OrderIds ids, ApplicationEventPublisher events, Ring<Order> tickerRing) {
        this.ids = ids;
        this.tickerRing = tickerRing;
        this.events = events;
    }

    @RingCapture("orders")
    public Order place(String product, int quantity) {
        Order order = new Order(ids.next(), product, quantity);
        events.publishEvent(new ReceiptWorkers.ReceiptDue(order));
        tickerRing.offer(order);
        return order;
    }
}
