package dev.ringbuffer.internal;

import dev.ringbuffer.Mode;
import java.util.concurrent.atomic.AtomicLong;

/** The name, the closed flag and the counters that no ring can derive from its positions. */
public abstract class AbstractRing implements Source {

    private final String name;
    private final Mode mode;
    private final Waiters arrivals;
    private final Cursor rejections = new Cursor();
    private final AtomicLong peak = new AtomicLong();
    private volatile boolean closed;

    protected AbstractRing(String name, Mode mode, Waiters arrivals) {
        this.name = Checks.name(name);
        this.mode = mode;
        this.arrivals = arrivals;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final Mode mode() {
        return mode;
    }

    @Override
    public final Waiters arrivals() {
        return arrivals;
    }

    public final boolean isClosed() {
        return closed;
    }

    protected final void markClosed() {
        if (!closed) {
            closed = true;
            arrivals.wakeAll();
        }
    }

    /** Counts a refused write, and returns false for that write to return. */
    public final boolean countRejected() {
        rejections.addCount(1, false);
        return false;
    }

    protected final long rejected() {
        return rejections.count();
    }

    protected final long peak() {
        return peak.get();
    }

    /** Takes a sample of the size, and returns the largest so far. */
    protected final long notePeak(long size) {
        long known = peak.get();
        return size <= known ? known : peak.accumulateAndGet(size, Math::max);
    }

    @Override
    public String toString() {
        return "Ring '" + name + "' (" + mode.label() + ")";
    }
}
