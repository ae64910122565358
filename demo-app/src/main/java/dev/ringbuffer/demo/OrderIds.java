package dev.ringbuffer.demo;

import static java.util.Objects.requireNonNull;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.FailedEvent;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Numbers the orders, above all that an earlier run has left: saved, waiting in the ring, or as dead letters. */
@Component
class OrderIds {

    private final AtomicLong last;

    /** Listeners start after the beans are made, so no order moves between the three places meanwhile. */
    OrderIds(JdbcTemplate jdbc, Ring<Order> ordersRing, Ring<FailedEvent> failedRing) {
        long saved = requireNonNull(jdbc.queryForObject("select coalesce(max(id), 0) from orders", Long.class));
        Stream<Object> unsaved = Stream.concat(
                ordersRing.snapshot().stream(), failedRing.snapshot().stream().map(FailedEvent::event));
        last = new AtomicLong(unsaved.mapToLong(event -> event instanceof Order order ? order.id() : 0)
                .reduce(saved, Math::max));
    }

    long next() {
        return last.incrementAndGet();
    }
}
