package dev.ringbuffer.benchmarks;

import com.lmax.disruptor.BlockingWaitStrategy;
import com.lmax.disruptor.BusySpinWaitStrategy;
import com.lmax.disruptor.EventTranslatorOneArg;
import com.lmax.disruptor.LiteBlockingWaitStrategy;
import com.lmax.disruptor.RingBuffer;
import com.lmax.disruptor.SleepingWaitStrategy;
import com.lmax.disruptor.WaitStrategy;
import com.lmax.disruptor.YieldingWaitStrategy;
import com.lmax.disruptor.dsl.Disruptor;
import com.lmax.disruptor.dsl.ProducerType;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Disruptor in its forms, each named like {@code disruptor-multi-lite-4k}. */
final class Disruptors {

    private static final EventTranslatorOneArg<Object[], Object> STORE = (slot, sequence, event) -> slot[0] = event;

    private Disruptors() {}

    /** The forms that may be the fastest, for {@code multi} or {@code single} producers. Blocking is never among them. */
    static String[] fastForms(String producers) {
        return Stream.of("lite", "yielding", "sleeping")
                .flatMap(wait ->
                        Stream.of("4k", "64k").map(size -> String.join("-", "disruptor", producers, wait, size)))
                .toArray(String[]::new);
    }

    /**
     * Starts one with a handler for each listener, side by side on daemon threads, and returns the way to publish to
     * it.
     */
    static Consumer<Object> start(String form, List<Consumer<Object>> listeners) {
        List<String> parts = List.of(form.split("-", -1));
        ProducerType producers = ProducerType.valueOf(parts.get(1).toUpperCase(Locale.ROOT));
        WaitStrategy wait = switch (parts.get(2)) {
            case "blocking" -> new BlockingWaitStrategy();
            case "lite" -> new LiteBlockingWaitStrategy();
            case "yielding" -> new YieldingWaitStrategy();
            case "spinning" -> new BusySpinWaitStrategy();
            case "sleeping" -> new SleepingWaitStrategy();
            default -> throw new IllegalArgumentException(form);
        };
        int size = Integer.parseInt(parts.get(3).replace("k", "")) << 10;
        CustomizableThreadFactory threads = new CustomizableThreadFactory(form);
        threads.setDaemon(true);
        Disruptor<Object[]> disruptor = new Disruptor<>(() -> new Object[1], size, threads, producers, wait);
        for (Consumer<Object> listener : listeners) {
            disruptor.handleEventsWith((slot, sequence, endOfBatch) -> listener.accept(slot[0]));
        }
        RingBuffer<Object[]> ring = disruptor.start();
        return event -> ring.publishEvent(STORE, event);
    }
}
