package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;

/** The listeners of the {@link Soak} run, with their own count of what they finished. They fail at random. */
@ImportAutoConfiguration(dev.ringbuffer.autoconfigure.RingBufferAutoConfiguration.class)
class SoakListeners {

    /** The writes to {@code tail} that returned. */
    final AtomicLong relayed = new AtomicLong();

    private final Map<String, AtomicLong> finished = new HashMap<>();
    private final Ring<byte[]> tail;

    SoakListeners(Rings rings) {
        tail = rings.get("tail", byte[].class);
        rings.names().forEach(ring -> finished.put(ring, new AtomicLong()));
        Soak.RECORD_RINGS.forEach(ring -> rings.listen(ring, byte[].class, batch -> work(ring, batch.size(), 5)));
    }

    long finished(String ring) {
        return finished.get(ring).get();
    }

    @RingListener("queue")
    void queue(List<byte[]> batch) {
        work("queue", batch.size(), 5);
    }

    @RingListener("recent")
    void recent(List<byte[]> batch) {
        work("recent", batch.size(), 5);
    }

    @RingListener("jobs")
    void job(byte[] event) {
        work("jobs", 1, 20);
    }

    @RingListener("ordered")
    void ordered(List<byte[]> batch) {
        work("ordered", batch.size(), 5);
    }

    @RingListener("latest")
    void latest(byte[] event) {
        work("latest", 1, 20);
    }

    @RingListener(value = "staged", group = "first")
    @RingListener(value = "staged", group = "second")
    void staged(List<byte[]> batch) {
        work("staged", batch.size(), 5);
    }

    @RingListener(value = "lapped", group = "first")
    @RingListener(value = "lapped", group = "second")
    void lapped(List<byte[]> batch) {
        work("lapped", batch.size(), 5);
    }

    /** A thread for each task, since a pool may lose its workers to a full heap. */
    @RingListener("relay")
    CompletableFuture<Void> relay(List<byte[]> batch) {
        return CompletableFuture.runAsync(
                () -> {
                    for (byte[] event : batch) {
                        tail.offer(event);
                        relayed.incrementAndGet();
                    }
                    work("relay", batch.size(), 20);
                },
                task -> new Thread(task).start());
    }

    @RingListener("tail")
    void tail(List<byte[]> batch) {
        work("tail", batch.size(), 5);
    }

    private void work(String ring, int events, int oneFailureIn) {
        LockSupport.parkNanos(50_000);
        if (ThreadLocalRandom.current().nextInt(oneFailureIn) == 0) {
            throw new IllegalStateException();
        }
        finished.get(ring).addAndGet(events);
    }
}
