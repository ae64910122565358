package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.stereotype.Component;

@Component
class Welcome {

    @RingEvent(value = "signups", afterCommit = true) // new; the publishers stay as they are
    record SignedUp(String email) {}

    final Queue<String> outbox = new ConcurrentLinkedQueue<>();

    @RingListener("signups") // was: @Async @EventListener
    public void greet(SignedUp event) {
        outbox.add("Welcome, " + event.email());
    }
}
