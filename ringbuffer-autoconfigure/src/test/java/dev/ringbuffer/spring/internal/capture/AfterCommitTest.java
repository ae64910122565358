package dev.ringbuffer.spring.internal.capture;

import static dev.ringbuffer.autoconfigure.Apps.application;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class AfterCommitTest {

    @RingEvent(value = "a", afterCommit = true)
    record Placed(String id) {}

    static class Shop {
        @Transactional
        @RingCapture(value = "a", afterCommit = true)
        public String place(String id, boolean rollBack) {
            if (rollBack) {
                TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            }
            return id;
        }

        @RingCapture(value = "a", afterCommit = true)
        public CompletionStage<String> later(CompletableFuture<String> result) {
            return result;
        }
    }

    private static ConfigurableApplicationContext context;
    private final Ring<Object> ring = ring(context, "a");
    private final Shop shop = context.getBean(Shop.class);
    private final TransactionTemplate transaction = context.getBean(TransactionTemplate.class);

    @BeforeAll
    static void start() {
        context = application(Shop.class).run("--ringbuffer.rings.a.capacity=8");
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @AfterEach
    void clear() {
        ring.clear();
    }

    @Test
    void anEventWaitsForTheCommit() {
        transaction.executeWithoutResult(status -> {
            shop.place("x", false);
            context.publishEvent(new Placed("y"));
            assertThat(ring.size()).isZero();
        });
        assertThat(ring.snapshot()).containsExactly("x", new Placed("y"));
    }

    @Test
    void aRollbackGivesNoEvent() {
        CompletableFuture<String> result = new CompletableFuture<>();
        shop.place("x", true);
        transaction.executeWithoutResult(status -> {
            context.publishEvent(new Placed("y"));
            shop.later(result);
            status.setRollbackOnly();
        });
        result.complete("z");
        assertThat(ring.size()).isZero();
    }

    @Test
    void aNestedRollbackDropsOnlyItsOwnEvents() {
        TransactionTemplate nested = new TransactionTemplate(transaction.getTransactionManager());
        nested.setPropagationBehavior(TransactionDefinition.PROPAGATION_NESTED);
        transaction.executeWithoutResult(outer -> {
            shop.place("outer", false);
            nested.executeWithoutResult(inner -> {
                shop.place("inner", false);
                inner.setRollbackOnly();
            });
        });
        assertThat(ring.snapshot()).containsExactly("outer");
    }

    @Test
    void withoutATransactionTheEventGoesAtOnce() {
        context.publishEvent(new Placed("y"));
        assertThat(ring.snapshot()).containsExactly(new Placed("y"));
    }

    @Test
    void allEventsOfATransactionShareOneSynchronizationAndFollowTheirSavepoints() {
        transaction.executeWithoutResult(status -> {
            for (int i = 0; i < 10_000; i++) {
                Object savepoint = status.createSavepoint();
                context.publishEvent(new Placed("" + i));
                if (i % 2_500 != 0) {
                    status.rollbackToSavepoint(savepoint);
                }
                status.releaseSavepoint(savepoint);
            }
            assertThat(TransactionSynchronizationManager.getSynchronizations()).hasSize(1);
        });
        assertThat(ring.snapshot()).extracting("id").containsExactly("0", "2500", "5000", "7500");
    }

    @Test
    void aTransactionInsideOrAfterAnotherHasItsOwnEvents() {
        TransactionTemplate separate = new TransactionTemplate(transaction.getTransactionManager());
        separate.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
        transaction.executeWithoutResult(outer -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int status) {
                    separate.executeWithoutResult(later -> shop.place("after", false));
                }
            });
            shop.place("outer", false);
            separate.executeWithoutResult(inner -> shop.place("inner", false));
            shop.place("outer again", false);
            outer.setRollbackOnly();
        });
        assertThat(ring.snapshot()).containsExactly("inner", "after");
    }
}
