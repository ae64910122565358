package dev.ringbuffer.benchmarks;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.EventTranslatorOneArg;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import java.util.function.Consumer;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** A Disruptor with its defaults: many producers, and the blocking wait. */
final class Disruptors {

    private static final EventTranslatorOneArg<Object[], Object> STORE = (slot, sequence, event) -> slot[0] = event;

    private Disruptors() {}

    /** Starts one whose handler is {@code listener}, on a daemon thread, and returns the way to publish to it. */
    static Consumer<Object> start(int size, Consumer<Object> listener) {
        CustomizableThreadFactory threads = new CustomizableThreadFactory("disruptor-");
        threads.setDaemon(true);
        Disruptor<Object[]> disruptor =
                new Disruptor<>(() -> new Object[1], size, threads, ProducerType.MULTI, new BlockingWaitStrategy());
        disruptor.handleEventsWith((slot, sequence, endOfBatch) -> listener.accept(slot[0]));
        RingBuffer<Object[]> ring = disruptor.start();
        return event -> ring.publishEvent(STORE, event);
    }
}
