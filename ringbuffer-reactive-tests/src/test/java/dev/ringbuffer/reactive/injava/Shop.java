package dev.ringbuffer.reactive.injava;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import java.util.List;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionalEventPublisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@Service
public class Shop {

    public record Order(String product) {}

    @RingEvent(value = "shipments", afterCommit = true)
    public record Shipped(String product) {}

    private final DatabaseClient database;
    private final TransactionalEventPublisher events;

    Shop(DatabaseClient database, ApplicationEventPublisher publisher) {
        this.database = database;
        this.events = new TransactionalEventPublisher(publisher);
    }

    @Transactional
    @RingCapture(value = "orders", afterCommit = true)
    @RingCapture(value = "errors", on = RingCapture.On.THROW, payload = "#product + ': ' + #error.message")
    public Mono<Order> place(String product) {
        return insert(product).thenReturn(new Order(product));
    }

    @Transactional
    public Mono<Void> ship(String product) {
        return events.publishEvent(new Shipped(product));
    }

    @Transactional
    @RingCapture(value = "orders", afterCommit = true)
    @RingCapture(value = "errors", on = RingCapture.On.THROW)
    public Flux<Order> placeAll(List<String> products) {
        return Flux.fromIterable(products).concatMap(product -> insert(product).thenReturn(new Order(product)));
    }

    @RingCapture("views")
    public Flux<String> products() {
        return database.sql("select product from orders order by product")
                .mapValue(String.class)
                .all();
    }

    @RingCapture("clicks")
    public Mono<String> click(String link) {
        return Mono.just(link);
    }

    @RingCapture("clicks")
    public String clickAtOnce(String link) {
        return link;
    }

    private Mono<Void> insert(String product) {
        return switch (product) {
            case "sold-out" -> Mono.error(new IllegalStateException("none left"));
            case "slow" -> Mono.never();
            default ->
                database.sql("insert into orders values (:product)")
                        .bind("product", product)
                        .then();
        };
    }
}
