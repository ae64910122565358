package dev.ringbuffer.spring.internal.capture;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** All the writes that wait for one reactive transaction. Loaded only when spring-tx and Reactor are there. */
final class ReactiveCommit implements TransactionSynchronization {

    private final List<Mono<Void>> waiting = new ArrayList<>();
    private boolean over;
    private boolean committed;

    private ReactiveCommit() {}

    /** That of a subscriber's transaction, or null if it has none. */
    static @Nullable ReactiveCommit of(ContextView context) {
        return ofSource(context.getOrDefault(TransactionContext.class, null));
    }

    /** That of an event's {@code source}, which {@code TransactionalEventPublisher} sets to the transaction. */
    static @Nullable ReactiveCommit ofSource(@Nullable Object source) {
        if (!(source instanceof TransactionContext transaction)) {
            return null;
        }
        synchronized (transaction) { // its branches may run on several threads
            TransactionSynchronizationManager manager = new TransactionSynchronizationManager(transaction);
            if (!manager.isSynchronizationActive() || !manager.isActualTransactionActive()) {
                return null;
            }
            for (TransactionSynchronization registered : manager.getSynchronizations()) {
                if (registered instanceof ReactiveCommit commit) {
                    return commit;
                }
            }
            ReactiveCommit commit = new ReactiveCommit();
            manager.registerSynchronization(commit);
            return commit;
        }
    }

    /** Holds a write back until the commit. Returns true if that is over, so that the caller must write after all. */
    synchronized boolean isDueElseHold(Mono<Void> write) {
        if (!over) {
            waiting.add(write);
        }
        return committed;
    }

    /** One after the other, to keep their order. The cache keeps a cancellation from reaching them. */
    @Override
    public synchronized Mono<Void> afterCompletion(int status) {
        over = true;
        committed = status == STATUS_COMMITTED;
        List<Mono<Void>> due = committed ? List.copyOf(waiting) : List.of();
        waiting.clear();
        return Flux.concat(due).then().cache();
    }
}
