package dev.ringbuffer.demo;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Orders over HTTP, singly or in a burst. */
@RestController
class OrderController {

    record NewOrder(@Nullable String product, @Nullable Integer quantity) {}

    private static final int MAX_BURST = 200_000;
    private static final int MAX_PRODUCT_LENGTH = 100;
    static final List<String> PRODUCTS = List.of("tea", "coffee", "cocoa");

    private final OrderService orders;
    private final JdbcTemplate jdbc;

    OrderController(OrderService orders, JdbcTemplate jdbc) {
        this.orders = orders;
        this.jdbc = jdbc;
    }

    @PostMapping("/orders")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Order place(@RequestBody NewOrder order) {
        String product = order.product();
        Integer quantity = order.quantity();
        if (product == null
                || product.isBlank()
                || product.length() > MAX_PRODUCT_LENGTH
                || quantity == null
                || quantity < 1) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST,
                    "An order needs a product of up to 100 characters and a quantity of 1 or more");
        }
        return orders.place(product, quantity);
    }

    /** Places orders faster than the listeners can follow. */
    @PostMapping("/burst")
    Map<String, Integer> burst(@RequestParam(name = "orders", defaultValue = "50000") int count) {
        if (count < 1 || count > MAX_BURST) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "orders must be from 1 to " + MAX_BURST);
        }
        for (int i = 0; i < count; i++) {
            orders.place(PRODUCTS.get(i % PRODUCTS.size()), 1 + i % 5);
        }
        return Map.of("placed", count);
    }

    @GetMapping("/orders/count")
    Map<String, Object> count() {
        return jdbc.queryForMap("select count(*) as \"rows\" from orders");
    }
}
