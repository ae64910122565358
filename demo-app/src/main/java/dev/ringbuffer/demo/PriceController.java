package dev.ringbuffer.demo;

import dev.ringbuffer.demo.PriceQuery.Price;
import dev.ringbuffer.request.RequestRing;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Each HTTP request asks for one price; the ring gathers those that come at the same time. */
@RestController
class PriceController {

    private final RequestRing<String, Price> pricesRing;

    PriceController(RequestRing<String, Price> pricesRing) {
        this.pricesRing = pricesRing;
    }

    @GetMapping("/prices/{product}")
    CompletableFuture<ResponseEntity<Price>> price(@PathVariable String product) {
        return pricesRing.request(product, Duration.ofSeconds(10)).thenApply(ResponseEntity::ofNullable);
    }

    @ExceptionHandler({
        RejectedExecutionException.class,
        TimeoutException.class,
        org.springframework.dao.DataAccessException.class
    })
    @ResponseStatus(HttpStatus.SERVICE_UNAVAILABLE)
    void busy() {}
}
