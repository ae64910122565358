package dev.ringbuffer.spring.internal.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** Holds work back until the calling thread's transaction commits. */
final class Transactions {

    static final boolean AVAILABLE = ClassUtils.isPresent(
            "org.springframework.transaction.support.TransactionSynchronizationManager",
            Transactions.class.getClassLoader());

    private Transactions() {}

    /** Runs work once the current transaction has committed, and never if it rolls back. At once if there is none. */
    static Executor afterCommit() {
        return AVAILABLE ? Commit.ofCurrentTransaction() : Runnable::run;
    }

    /** A class of its own, so that nothing loads spring-tx unless it is there. */
    private static final class Commit implements TransactionSynchronization, Executor {
        private final CompletableFuture<Boolean> committed = new CompletableFuture<>();
        private final List<Object> laterSavepoints = new ArrayList<>();

        static Executor ofCurrentTransaction() {
            if (!TransactionSynchronizationManager.isSynchronizationActive()
                    || !TransactionSynchronizationManager.isActualTransactionActive()) {
                return Runnable::run;
            }
            Commit commit = new Commit();
            TransactionSynchronizationManager.registerSynchronization(commit);
            return commit;
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored")
        public void execute(Runnable work) {
            committed.thenAccept(yes -> {
                if (yes) {
                    work.run();
                }
            });
        }

        @Override
        public void savepoint(Object savepoint) {
            laterSavepoints.add(savepoint);
        }

        /** A savepoint that we did not see being made is older than the event, so its rollback undoes the event. */
        @Override
        public void savepointRollback(Object savepoint) {
            if (!laterSavepoints.contains(savepoint)) {
                committed.complete(false);
            }
        }

        /** Unlike afterCommit, this is also called on one that was registered from another's afterCommit. */
        @Override
        public void afterCompletion(int status) {
            committed.complete(status == STATUS_COMMITTED);
        }
    }
}
