package dev.ringbuffer.spring.context;

import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.Waiters;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The part of a decorated ring that does not touch events. The drain loop opens their envelopes itself. */
abstract class ForwardingSource implements Source {

    private final Source source;

    ForwardingSource(NamedRing ring) {
        this.source = (Source) ring;
    }

    @Override
    public String name() {
        return source.name();
    }

    @Override
    public Mode mode() {
        return source.mode();
    }

    @Override
    public RingStats stats() {
        return source.stats();
    }

    @Override
    public int clear() {
        return source.clear();
    }

    @Override
    public void close() {
        source.close();
    }

    @Override
    public int take(List<Object> into, int limit) {
        return source.take(into, limit);
    }

    @Override
    public boolean isEmpty() {
        return source.isEmpty();
    }

    @Override
    public Waiters arrivals() {
        return source.arrivals();
    }

    @Override
    public BooleanSupplier mark() {
        return source.mark();
    }

    @Override
    public long overwritten() {
        return source.overwritten();
    }

    @Override
    public void objectToWaiting(Supplier<@Nullable String> objection) {
        source.objectToWaiting(objection);
    }

    @Override
    public String toString() {
        return source.toString();
    }
}
