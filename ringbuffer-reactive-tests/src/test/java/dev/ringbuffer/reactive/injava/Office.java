package dev.ringbuffer.reactive.injava;

import dev.ringbuffer.reactive.injava.Shop.Order;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@Service
public class Office {

    private final DatabaseClient database;

    Office(DatabaseClient database) {
        this.database = database;
    }

    @Transactional
    @RingListener("orders")
    public Mono<Void> audit(List<Order> batch) {
        return Flux.fromIterable(batch).concatMap(this::insert).then();
    }

    @RingListener("stock")
    public Mono<Long> sold(String product) {
        return database.sql("select count(*) from orders where product = :product")
                .bind("product", product)
                .mapValue(Long.class)
                .one();
    }

    private Mono<Void> insert(Order order) {
        return database.sql("insert into audit values (:product)")
                .bind("product", order.product())
                .then();
    }
}
