package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/**
 * The group {@code db} of the {@code orders} journal. It writes to the database, a batch to a transaction. After a
 * crash, the last batch can come again, so it merges.
 */
@Component
class OrderWriter {

    private final JdbcTemplate jdbc;
    private final Conditions conditions;

    OrderWriter(JdbcTemplate jdbc, Conditions conditions) {
        this.conditions = conditions;
        this.jdbc = jdbc;
    }

    @Transactional
    @RingListener(value = "orders", group = "db")
    @RingCapture(
            value = "trace",
            on = RingCapture.On.ALWAYS,
            payload = "#orders.size() + ' orders ' + (#error == null ? 'saved' : 'not saved')")
    public void save(List<Order> orders) throws InterruptedException {
        conditions.dawdleIfSlow();
        conditions.requireDatabase();
        conditions.checkConstraints();
        List<Object[]> rows = orders.stream()
                .map(order -> new Object[] {order.id(), order.product(), order.quantity()})
                .toList();
        jdbc.batchUpdate("merge into orders (id, product, quantity) key (id) values (?, ?, ?)", rows);
    }
}
