package dev.ringbuffer.drain;

import dev.ringbuffer.internal.Checks;
import dev.ringbuffer.internal.Envelope;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.Waiters;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One thread's work: wait, gather a batch, deliver it. */
final class DrainLoop implements Runnable {

    private static final ThreadLocal<@Nullable Drainer> CURRENT = new ThreadLocal<>();

    final Ledger ledger = new Ledger();

    /** Held while taking, so that whoever else holds it finds every event in the ring or in the ledger. */
    private final ReentrantLock taking = new ReentrantLock();

    private final List<Object> inHand = new ArrayList<>();
    private final Drainer drainer;
    private final Source ring;
    private final DrainSettings settings;
    private final Delivery delivery;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final BooleanSupplier mayTake;
    private final BooleanSupplier arrivalOrOrder;
    private final BooleanSupplier arrivalOrOrderOrFlush;
    private volatile boolean stopping;
    private volatile boolean abandoned;
    private @Nullable Thread thread;

    DrainLoop(Drainer drainer) {
        this.drainer = drainer;
        this.ring = drainer.ring;
        this.settings = drainer.settings;
        this.delivery = new Delivery(drainer, ledger, () -> abandoned);
        this.mayTake = () -> !stopping && drainer.isTaking();
        this.arrivalOrOrder = () -> !ring.isEmpty() || !mayTake.getAsBoolean();
        this.arrivalOrOrderOrFlush = () -> arrivalOrOrder.getAsBoolean() || drainer.isFlushing();
    }

    /** The drainer whose loop the calling thread runs. */
    static @Nullable Drainer current() {
        return CURRENT.get();
    }

    @Override
    public void run() {
        CURRENT.set(drainer);
        whileNotTaking(() -> thread = Thread.currentThread());
        try {
            while (!stopping) {
                step();
            }
        } catch (Throwable e) {
            drainer.loopDied(this, e);
        } finally {
            whileNotTaking(() -> thread = null);
            Thread.interrupted(); // an interrupt meant for this loop must not reach the executor's next task
            CURRENT.remove();
            ended.countDown();
        }
    }

    private void step() {
        if (!drainer.isTaking()) {
            WaitStrategy.park(drainer.orders, () -> stopping || drainer.isTaking(), 0, Waiters.FOREVER);
            return;
        }
        int limit = drainer.batchLimit();
        List<Listener> listeners = gather(limit);
        boolean caughtUp = inHand.size() < limit;
        if (!inHand.isEmpty()) {
            delivery.deliver(inHand, listeners);
            letGo();
        }
        if (caughtUp) {
            settings.waitStrategy().idle(ring.arrivals(), arrivalOrOrder, 0, Waiters.FOREVER);
        }
    }

    private void letGo() {
        taking.lock();
        try {
            if (!abandoned) { // or else release has yet to answer the requests among them
                inHand.clear();
            }
        } finally {
            taking.unlock();
        }
    }

    /** Fills {@link #inHand}, and returns the listeners to give it to. */
    private List<Listener> gather(int limit) {
        List<Listener> listeners = take(limit, List.of());
        if (inHand.isEmpty() || settings.maxDelay().isZero()) {
            return listeners;
        }
        long start = System.nanoTime();
        long delay = Checks.nanos(settings.maxDelay());
        while (inHand.size() < limit && mayTake.getAsBoolean() && Waiters.remaining(start, delay) > 0) {
            boolean last = drainer.isFlushing();
            if (!last) {
                settings.waitStrategy().idle(ring.arrivals(), arrivalOrOrderOrFlush, start, delay);
            }
            listeners = take(limit - inHand.size(), listeners);
            if (last) {
                break;
            }
        }
        return listeners;
    }

    private List<Listener> take(int limit, List<Listener> otherwise) {
        taking.lock();
        int before = inHand.size();
        try {
            List<Listener> listeners = drainer.listeners();
            if (listeners.isEmpty() || !mayTake.getAsBoolean()) {
                return otherwise;
            }
            ring.take(inHand, limit);
            return listeners;
        } finally {
            ledger.took(inHand.size() - before);
            taking.unlock();
        }
    }

    private void whileNotTaking(Runnable action) {
        taking.lock();
        try {
            action.run();
        } finally {
            taking.unlock();
        }
    }

    /** Waits out a take that is under way, so that the next one sees what the caller changed. */
    void awaitTake() {
        whileNotTaking(() -> {});
    }

    /** A condition that comes true when this loop is done with what it has taken so far. */
    BooleanSupplier mark() {
        awaitTake();
        long taken = ledger.taken();
        return () -> ledger.settled() >= taken || abandoned;
    }

    /** The loop finishes the batch in hand and ends. The caller wakes it. */
    void stop() {
        stopping = true;
    }

    boolean awaitEnd(long nanos) throws InterruptedException {
        return ended.await(nanos, TimeUnit.NANOSECONDS);
    }

    /** Gives up on the batch in hand. The ledger's count of taken events is final after this. */
    void abandon() {
        stopping = true;
        abandoned = true;
        awaitTake();
    }

    /** Interrupts an abandoned loop's listener, fails its requests, and returns the last {@code unfinished} events. */
    List<Object> release(long unfinished) {
        List<Object> items = new ArrayList<>();
        whileNotTaking(() -> {
            items.addAll(inHand);
            if (thread != null && !items.isEmpty()) {
                thread.interrupt();
            }
        });
        for (Object item : items) {
            if (item instanceof Envelope envelope) {
                envelope.fail(new RejectedExecutionException("The listener of ring '" + ring.name() + "' was stopped"));
            }
        }
        return items.stream()
                .skip(Math.max(0, items.size() - unfinished))
                .map(Envelope::open)
                .toList();
    }
}
