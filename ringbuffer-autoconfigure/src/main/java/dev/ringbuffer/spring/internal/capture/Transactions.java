package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import java.util.concurrent.Executor;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.util.ClassUtils;

/** One annotation's {@code afterCommit}. */
final class Transactions {

    private static final Log log = LogFactory.getLog(Transactions.class);

    private static final boolean AVAILABLE = ClassUtils.isPresent(
            "org.springframework.transaction.support.TransactionSynchronizationManager",
            Transactions.class.getClassLoader());

    private final ListableBeanFactory beans;
    private final String user;
    private volatile boolean metNone;

    private Transactions(ListableBeanFactory beans, String user) {
        this.beans = beans;
        this.user = user;
    }

    /** Null if the annotation that {@code user} describes need never wait for a transaction. */
    static @Nullable Transactions of(boolean afterCommit, ListableBeanFactory beans, String user) {
        return afterCommit && AVAILABLE ? new Transactions(beans, user) : null;
    }

    /**
     * Runs work once the calling thread's transaction has committed, and never if it rolls back. Null if it has none.
     */
    Commit.@Nullable Share ofThread() {
        return Commit.ofCurrentTransaction();
    }

    /** The same, for a caller that has no Reactor context to look into, and so may be in a transaction after all. */
    @Nullable
    Executor ofThreadOrWarn() {
        Executor commit = ofThread();
        if (commit == null && !metNone) {
            metNone = true;
            warnIfOneMayBeHidden();
        }
        return commit;
    }

    private void warnIfOneMayBeHidden() {
        if (ReactiveTypes.HAS_REACTOR
                && BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                                        beans, ReactiveTransactionManager.class, true, false)
                                .length
                        > 0) {
            log.warn(
                    "%s has afterCommit, but saw no transaction, so its event went in at once. To follow a reactive transaction, capture a Mono, Flux, Flow or suspend function, or publish with TransactionalEventPublisher. This is logged once."
                            .formatted(user));
        }
    }
}
