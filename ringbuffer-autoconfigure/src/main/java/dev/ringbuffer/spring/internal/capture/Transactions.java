package dev.ringbuffer.spring.internal.capture;

import java.util.concurrent.Executor;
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
}
