package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

@Service
class Quotes {

    public record Quote(String symbol, int cents) {}

    private final ApplicationEventPublisher clients;

    Quotes(ApplicationEventPublisher clients) {
        this.clients = clients;
    }

    @RingCapture("quotes")
    public Quote quote(String symbol, int cents) {
        return new Quote(symbol, cents);
    }

    @RingListener("quotes")
    public void push(List<Quote> latest) {
        latest.forEach(clients::publishEvent);
    }
}
