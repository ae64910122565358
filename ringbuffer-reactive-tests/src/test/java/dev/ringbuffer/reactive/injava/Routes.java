package dev.ringbuffer.reactive.injava;

import dev.ringbuffer.reactive.injava.Shop.Order;
import dev.ringbuffer.request.RequestRing;
import java.util.List;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SpringBootApplication
@RestController
public class Routes {

    private final Shop shop;
    private final RequestRing<String, Long> stock;

    Routes(Shop shop, RequestRing<String, Long> stock) {
        this.shop = shop;
        this.stock = stock;
    }

    @GetMapping("/place")
    public Mono<Order> place(@RequestParam String product) {
        return shop.place(product);
    }

    @Transactional
    @GetMapping("/checkout")
    public Mono<List<Order>> checkout(@RequestParam List<String> products) {
        return Flux.fromIterable(products)
                .concatMap(product -> shop.ship(product).then(shop.place(product)))
                .collectList();
    }

    @GetMapping("/place-all")
    public Mono<List<Order>> placeAll(@RequestParam List<String> products, @RequestParam int limit) {
        return shop.placeAll(products).take(limit).collectList();
    }

    @GetMapping("/products")
    public Mono<List<String>> products(@RequestParam int limit) {
        return shop.products().take(limit).collectList();
    }

    @GetMapping("/sold")
    public Mono<Long> sold(@RequestParam String product) {
        return Mono.fromFuture(() -> stock.request(product));
    }

    @GetMapping("/click")
    public Mono<String> click(@RequestParam String link) {
        return shop.click(link);
    }

    @GetMapping("/click-at-once")
    public String clickAtOnce(@RequestParam String link) {
        return shop.clickAtOnce(link) + " on " + Thread.currentThread().getName();
    }
}
