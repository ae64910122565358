package dev.ringbuffer.spring.internal.capture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * All the work that waits for one transaction. Spring copies and calls a transaction's synchronizations at each
 * savepoint, so one for each event would cost their product. Loaded only when spring-tx is there.
 *
 * <p>All commits are equal, and Spring keeps synchronizations in a set. So registering a second one adds nothing, and
 * shows it the first. A bound resource would not do: a transaction that begins in another's {@code afterCompletion}
 * would see it.
 */
final class Commit implements TransactionSynchronization {

    /** The work of one call, which other threads may add to, also after the transaction. */
    static final class Share implements Executor {

        private List<Runnable> held = new ArrayList<>(1);
        private boolean over;
        private boolean committed;

        /** Runs the work once the transaction has committed, and never if it rolls back. */
        @Override
        public void execute(Runnable work) {
            if (isDueElseHold(work)) {
                work.run();
            }
        }

        /** Holds work back until the commit. Returns true if that is over, so that the caller must do it after all. */
        synchronized boolean isDueElseHold(Runnable work) {
            if (!over) {
                held.add(work);
            }
            return over && committed;
        }

        synchronized boolean isOver() {
            return over;
        }

        private void end(boolean commits) {
            List<Runnable> due;
            synchronized (this) {
                over = true;
                committed = commits;
                due = commits ? held : List.of();
                held = List.of();
            }
            due.forEach(Runnable::run);
        }
    }

    private final List<Share> waiting = new ArrayList<>();

    private final Map<Object, Integer> waitingAtSavepoint = new HashMap<>();
    private Commit registered = this;

    private Commit() {}

    static @Nullable Share ofCurrentTransaction() {
        if (!TransactionSynchronizationManager.isSynchronizationActive()
                || !TransactionSynchronizationManager.isActualTransactionActive()) {
            return null;
        }
        Commit commit = new Commit();
        TransactionSynchronizationManager.registerSynchronization(commit);
        Share share = new Share();
        commit.registered.waiting.add(share);
        return share;
    }

    @Override
    public void savepoint(Object savepoint) {
        waitingAtSavepoint.put(savepoint, waiting.size());
    }

    /** A savepoint that we did not see being made is older than every event, so its rollback undoes them all. */
    @Override
    public void savepointRollback(Object savepoint) {
        int kept = Math.min(waiting.size(), waitingAtSavepoint.getOrDefault(savepoint, 0));
        List<Share> undone = waiting.subList(kept, waiting.size());
        undone.forEach(share -> share.end(false));
        undone.clear();
    }

    /** Unlike afterCommit, this is also called on one that was registered from another's afterCommit. */
    @Override
    public void afterCompletion(int status) {
        waiting.forEach(share -> share.end(status == STATUS_COMMITTED));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (other instanceof Commit present) {
            registered = present.registered;
        }
        return other instanceof Commit;
    }

    @Override
    public int hashCode() {
        return Commit.class.hashCode();
    }
}
