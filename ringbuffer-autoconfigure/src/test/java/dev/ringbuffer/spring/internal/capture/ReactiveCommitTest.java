package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.Rings;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.reactive.AbstractReactiveTransactionManager;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalEventPublisher;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** The cases that need no database. The module of reactive tests has those on R2DBC. */
@ExtendWith(OutputCaptureExtension.class)
class ReactiveCommitTest {

    static class NoDatabase extends AbstractReactiveTransactionManager {
        @Override
        protected Object doGetTransaction(TransactionSynchronizationManager synchronizations) {
            return new Object();
        }

        @Override
        protected Mono<Void> doBegin(
                TransactionSynchronizationManager synchronizations,
                Object transaction,
                TransactionDefinition definition) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doCommit(
                TransactionSynchronizationManager synchronizations, GenericReactiveTransaction status) {
            return Mono.empty();
        }

        @Override
        protected Mono<Void> doRollback(
                TransactionSynchronizationManager synchronizations, GenericReactiveTransaction status) {
            return Mono.empty();
        }
    }

    @RingEvent(value = "a", afterCommit = true)
    record Published() {}

    private final TransactionalOperator transaction = TransactionalOperator.create(new NoDatabase());

    @Test
    void theEventsOfACommitWaitForRoomInTheirOrder() {
        Sources.with(
                (sources, context) -> {
                    Mono<Void> published = new TransactionalEventPublisher(context).publishEvent(new Published());
                    Flux<Object> inner = sources.committed(Flux.just(1, 2));
                    Flux<Object> outer = sources.committed(inner.then(published).thenMany(Flux.just(3)));
                    var result = transaction.transactional(outer).last().toFuture();
                    assertThat(result).isNotDone();
                    result.cancel(true);
                    List<Object> seen = new CopyOnWriteArrayList<>();
                    context.getBean(Rings.class).listen("a", Object.class, seen::addAll);
                    eventually(() -> seen.size() == 4);
                    assertThat(seen).containsExactly(1, 2, new Published(), 3);
                },
                "a.capacity=1",
                "a.capture.max-wait=1h");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anElementThatComesAfterItsTransactionSharesItsFate(boolean commits) {
        Sources.with(
                (sources, context) -> {
                    Sinks.One<Object> late = Sinks.one();
                    transaction
                            .execute(status -> Mono.deferContextual(inside -> {
                                sources.committed(late.asMono().flux())
                                        .contextWrite(inside)
                                        .subscribe();
                                if (!commits) {
                                    status.setRollbackOnly();
                                }
                                return Mono.empty();
                            }))
                            .blockLast();
                    late.tryEmitValue(1).orThrow();
                    assertThat(ring(context, "a").size()).isEqualTo(commits ? 1 : 0);
                },
                "a.capacity=8");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void withoutAReactiveTransactionThatOfTheThreadCounts(boolean commits) {
        var jdbc =
                new TransactionTemplate(new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:")));
        Sources.with(
                (sources, context) -> {
                    Flux<Object> calledOutside = sources.committed(Flux.just(1, 2));
                    Flux<Object> subscribedOutside = jdbc.execute(status -> {
                        calledOutside.blockLast();
                        sources.committed(Flux.just(3, 4))
                                .subscribeOn(Schedulers.parallel())
                                .blockLast();
                        assertThat(ring(context, "a").size()).isZero();
                        if (!commits) {
                            status.setRollbackOnly();
                        }
                        return sources.committed(Flux.just(5));
                    });
                    subscribedOutside.blockLast();
                    assertThat(ring(context, "a").snapshot()).isEqualTo(commits ? List.of(1, 2, 3, 4, 5) : List.of(5));
                },
                "a.capacity=8");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEventThatCannotSeeAReactiveTransactionDrawsOneWarning(boolean reactive, CapturedOutput output) {
        (reactive ? rings("a.capacity=8").withBean(NoDatabase.class) : rings("a.capacity=8")).run(context -> {
            context.publishEvent(new Published());
            context.publishEvent(new Published());
            assertThat(ring(context, "a").size()).isEqualTo(2);
        });
        assertThat(output.getAll().lines().filter(line -> line.contains("saw no transaction")))
                .hasSize(reactive ? 1 : 0);
    }
}
