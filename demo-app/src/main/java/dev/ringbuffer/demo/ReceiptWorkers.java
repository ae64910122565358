package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.springframework.stereotype.Component;

/** Four loops compete for the events of the {@code receipts} ring, each pretending to wait for a mail server. */
@Component
public class ReceiptWorkers {

    @RingEvent("receipts")
    public record ReceiptDue(Order order) {}

    private static final Duration MAIL_SERVER = Duration.ofMillis(2);

    @RingListener("receipts")
    @RingCapture(value = "trace", payload = "'receipt sent for order ' + #receipt.order.id")
    public void send(ReceiptDue receipt) {
        LockSupport.parkNanos(MAIL_SERVER.toNanos());
    }
}
