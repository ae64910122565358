package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.RingListener;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.springframework.stereotype.Component;

/** Four loops compete for the events of the {@code receipts} ring, each pretending to wait for a mail server. */
@Component
class ReceiptWorkers {

    @RingEvent("receipts")
    record ReceiptDue(Order order) {}

    private static final Duration MAIL_SERVER = Duration.ofMillis(2);

    @RingListener("receipts")
    void send(ReceiptDue receipt) {
        LockSupport.parkNanos(MAIL_SERVER.toNanos());
    }
}
