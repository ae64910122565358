package dev.ringbuffer.demo;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** New orders as server-sent events, for the front page. */
@RestController
class OrderFeed {

    private final Journal<Order> ordersRing;

    OrderFeed(Journal<Order> ordersRing) {
        this.ordersRing = ordersRing;
    }

    @GetMapping("/orders/feed")
    EventStream feed() {
        return EventStream.of(ordersRing).fromNow();
    }
}
