package dev.ringbuffer.internal;

import dev.ringbuffer.internal.feed.Context;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The name, the closed flag, the hook for context, and the counters that no ring can derive from its positions. */
public abstract class AbstractRing implements Source {

    private final String name;
    private final String modeLabel;
    private final Waiters arrivals;
    private final PaddedLong rejections = new PaddedLong();
    private final AtomicLong waits = new AtomicLong();
    private final AtomicLong peak = new AtomicLong();
    private volatile boolean closed;
    private volatile Supplier<List<Object>> dropSetAside = List::of;

    /** Plain, since it is set before the ring is shared. */
    private @Nullable Supplier<Context> contexts;

    protected AbstractRing(String name, String modeLabel, Waiters arrivals) {
        this.name = Checks.name(name);
        this.modeLabel = modeLabel;
        this.arrivals = arrivals;
    }

    /** Writes that went in. */
    protected abstract long accepted();

    /** Whether a full ring makes room by losing its oldest event. */
    public boolean overwrites() {
        return false;
    }

    protected long overwritten() {
        return 0;
    }

    /** Whether there is nothing to take. Reads what writers publish before they signal {@link #arrivals()}. */
    public abstract boolean isEmpty();

    public final String name() {
        return name;
    }

    /** Readers that wait for an event. */
    public final Waiters arrivals() {
        return arrivals;
    }

    /**
     * Has every event carry what {@code contexts} gives on its writer's thread, to a listener of single events. Call it
     * before the ring is shared. A record is only bytes, and carries nothing.
     */
    public void carry(Supplier<Context> contexts) {
        this.contexts = contexts;
    }

    protected final void carryAs(AbstractRing model) {
        contexts = model.contexts;
    }

    protected final boolean carriesContext() {
        return contexts != null;
    }

    protected final Context writersContext() {
        return contexts == null ? Context.NONE : contexts.get();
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
        rejections.addAtomically(1);
        return false;
    }

    /** Has the loops drop what they took and set aside, which they count, and returns those items. */
    protected final List<Object> dropSetAside() {
        return dropSetAside.get();
    }

    /** Counts a write that has to wait for room. */
    protected final void countWait() {
        waits.incrementAndGet();
    }

    protected final long rejected() {
        return rejections.getVolatile();
    }

    /** How often a writer has found no room, whether it then gave up or waited. */
    protected final long refusalsAndWaits() {
        return rejected() + waits.get();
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
        return "Ring '" + name + "' (" + modeLabel + ")";
    }

    /** The feed of a ring that has only one, which it shares with whoever reads the ring directly. */
    protected abstract class OnlyFeed implements Feed {

        @Override
        public final String name() {
            return name;
        }

        @Override
        public long end() {
            return accepted();
        }

        @Override
        public final long missed() {
            return overwritten();
        }

        @Override
        public final long overflows() {
            return refusalsAndWaits() + overwritten();
        }

        @Override
        public boolean isEmpty() {
            return AbstractRing.this.isEmpty();
        }

        @Override
        public final void clearAlso(Supplier<List<Object>> drop) {
            dropSetAside = drop;
        }

        @Override
        public final Waiters arrivals() {
            return arrivals;
        }
    }
}
