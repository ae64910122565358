package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.stereotype.Service;

@Service
class Quotes {

    public record Quote(String symbol, int cents) {}

    final Queue<List<Quote>> pushed = new ConcurrentLinkedQueue<>();

    @RingCapture("quotes")
    public Quote quote(String symbol, int cents) {
        return new Quote(symbol, cents);
    }

    @RingListener("quotes")
    public void push(List<Quote> latest) {
        pushed.add(latest);
    }
}
