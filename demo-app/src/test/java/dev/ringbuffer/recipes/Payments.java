package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import org.springframework.stereotype.Service;

@Service
class Payments {

    record Payment(String customer, int cents) {}

    final Queue<Payment> booked = new ConcurrentLinkedQueue<>();
    final Queue<String> outbox = new ConcurrentLinkedQueue<>();
    final LongAdder revenue = new LongAdder();

    @RingCapture("payments")
    public Payment pay(String customer, int cents) {
        return new Payment(customer, cents);
    }

    @RingListener(value = "payments", group = "ledger")
    public void book(List<Payment> payments) {
        booked.addAll(payments);
    }

    @RingListener(value = "payments", group = "mail")
    public void thank(Payment payment) {
        outbox.add("Thank you, " + payment.customer());
    }

    @RingListener(value = "payments", group = "statistics")
    public void count(Payment payment) {
        revenue.add(payment.cents());
    }
}
