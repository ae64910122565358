package dev.ringbuffer.recipes;

import dev.ringbuffer.Ring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.springframework.boot.actuate.web.exchanges.HttpExchange;
import org.springframework.boot.actuate.web.exchanges.HttpExchangeRepository;
import org.springframework.stereotype.Component;

@Component
class RingExchangeRepository implements HttpExchangeRepository {

    private final Ring<HttpExchange> exchangesRing;

    RingExchangeRepository(Ring<HttpExchange> exchangesRing) {
        this.exchangesRing = exchangesRing;
    }

    @Override
    public void add(HttpExchange exchange) {
        exchangesRing.offer(exchange);
    }

    @Override
    public List<HttpExchange> findAll() {
        List<HttpExchange> newestFirst = new ArrayList<>(exchangesRing.snapshot());
        Collections.reverse(newestFirst);
        return newestFirst;
    }
}
