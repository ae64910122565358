package dev.ringbuffer.spring.internal.capture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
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

    /** Each completes with whether its work is to be done. */
    private final List<CompletableFuture<Boolean>> waiting = new ArrayList<>();

    private final Map<Object, Integer> waitingAtSavepoint = new HashMap<>();
    private Commit registered = this;

    private Commit() {}

    @SuppressWarnings("FutureReturnValueIgnored")
    static @Nullable Executor ofCurrentTransaction() {
        if (!TransactionSynchronizationManager.isSynchronizationActive()
                || !TransactionSynchronizationManager.isActualTransactionActive()) {
            return null;
        }
        Commit commit = new Commit();
        TransactionSynchronizationManager.registerSynchronization(commit);
        CompletableFuture<Boolean> committed = new CompletableFuture<>();
        commit.registered.waiting.add(committed);
        return work -> committed.thenAccept(yes -> {
            if (yes) {
                work.run();
            }
        });
    }

    @Override
    public void savepoint(Object savepoint) {
        waitingAtSavepoint.put(savepoint, waiting.size());
    }

    /** A savepoint that we did not see being made is older than every event, so its rollback undoes them all. */
    @Override
    public void savepointRollback(Object savepoint) {
        int kept = Math.min(waiting.size(), waitingAtSavepoint.getOrDefault(savepoint, 0));
        List<CompletableFuture<Boolean>> undone = waiting.subList(kept, waiting.size());
        undone.forEach(committed -> committed.complete(false));
        undone.clear();
    }

    /** Unlike afterCommit, this is also called on one that was registered from another's afterCommit. */
    @Override
    public void afterCompletion(int status) {
        waiting.forEach(committed -> committed.complete(status == STATUS_COMMITTED));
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
