package dev.ringbuffer.internal.file;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Lets writers share each sync. Whoever finds none under way makes one for all records so far, and those who come
 * meanwhile wait for the next. It ignores, and keeps, the interrupt flag.
 */
final class Syncer {

    private final LongSupplier end;
    private final BooleanSupplier force;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition over = lock.newCondition();
    private long synced;
    private boolean underWay;
    private boolean failed;

    /** {@code force} returns whether it worked. */
    Syncer(LongSupplier end, BooleanSupplier force) {
        this.end = end;
        this.force = force;
    }

    /** Returns whether every record so far is on the disk. */
    boolean awaitAll() {
        long wanted = end.getAsLong();
        lock.lock();
        try {
            while (synced < wanted && !failed) {
                if (underWay) {
                    over.awaitUninterruptibly();
                } else {
                    sync();
                }
            }
            return synced >= wanted;
        } finally {
            lock.unlock();
        }
    }

    /** Also for changes that are no records. One at a time, since the system reports an error to only one caller. */
    void syncNow() {
        lock.lock();
        try {
            while (underWay) {
                over.awaitUninterruptibly();
            }
            sync();
        } finally {
            lock.unlock();
        }
    }

    /** After a failure, the system has dropped the pages, and a later success proves nothing. */
    private void sync() {
        long reached = end.getAsLong();
        boolean worked;
        underWay = true;
        lock.unlock();
        try {
            worked = force.getAsBoolean();
        } finally {
            lock.lock();
            underWay = false;
            over.signalAll();
        }
        failed |= !worked;
        synced = failed ? synced : reached;
    }
}
