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

    /** Each returns whether it worked. */
    interface Target {

        boolean forceAll();

        /** At least the records between two addresses. */
        boolean forceRecords(long from, long to);
    }

    private final LongSupplier tail;
    private final Target target;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition over = lock.newCondition();
    private long synced;

    /** The header on the disk has at least this tail. Read without the lock. */
    private volatile long syncedWithHeader;

    private boolean underWay;
    private boolean failed;

    /** {@code tail} gives the address of the next record, without a lock. All before it is on the disk now. */
    Syncer(LongSupplier tail, Target target) {
        this.tail = tail;
        this.target = target;
        this.synced = tail.getAsLong();
        this.syncedWithHeader = synced;
    }

    /** Returns whether every record so far is on the disk. */
    boolean awaitRecords() {
        return awaitUpTo(tail.getAsLong());
    }

    /** {@link #awaitRecords}, for later, but only for the records that are there now. */
    BooleanSupplier ofRecordsSoFar() {
        long wanted = tail.getAsLong();
        return () -> awaitUpTo(wanted);
    }

    private boolean awaitUpTo(long wanted) {
        lock.lock();
        try {
            while (synced < wanted && !failed) {
                if (underWay) {
                    over.awaitUninterruptibly();
                } else {
                    sync(false);
                }
            }
            return synced >= wanted;
        } finally {
            lock.unlock();
        }
    }

    /** Makes a sync with the header, unless the last one covered this address. Returns what is covered then. */
    long syncAllUpTo(long address) {
        if (syncedWithHeader < address) {
            syncAll();
        }
        return syncedWithHeader;
    }

    /** With the header. One sync at a time, since the system reports an error to only one caller. */
    void syncAll() {
        lock.lock();
        try {
            while (underWay) {
                over.awaitUninterruptibly();
            }
            sync(true);
        } finally {
            lock.unlock();
        }
    }

    /** After a failure, the system has dropped the pages, and a later success proves nothing. */
    private void sync(boolean all) {
        long from = synced;
        long reached = tail.getAsLong();
        boolean worked;
        underWay = true;
        lock.unlock();
        try {
            worked = all ? target.forceAll() : target.forceRecords(from, reached);
        } finally {
            lock.lock();
            underWay = false;
            over.signalAll();
        }
        failed |= !worked;
        synced = failed ? synced : reached;
        if (all && !failed) {
            syncedWithHeader = synced;
        }
    }
}
