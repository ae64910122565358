package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.kafka.core.KafkaTemplate;

/**
 * Sends a batch and waits for every acknowledgement, so that a handled event is a stored one. A record that is refused
 * for good fails alone. After any other failure, the records from that one on are to be sent again, which keeps their
 * order.
 */
final class KafkaForwarder implements Listener.Handler {

    private final KafkaTemplate<Object, Object> template;
    private final String topic;
    private final @Nullable Expression key;
    private final EvaluationContext context = new StandardEvaluationContext();
    private final Producers producers;
    private final Predicate<Throwable> givesUpOn;

    KafkaForwarder(
            KafkaTemplate<Object, Object> template,
            String topic,
            @Nullable Expression key,
            Predicate<Throwable> givesUpOn) {
        this.givesUpOn = givesUpOn;
        this.template = template;
        this.topic = topic;
        this.key = key;
        this.producers = Producers.of(template, topic);
    }

    @Override
    public @Nullable Object handle(Object batch) throws InterruptedException, PartialFailure {
        List<?> events = (List<?>) batch;
        Outcomes outcomes = new Outcomes(givesUpOn);
        if (template.isTransactional()) {
            sendInTransactions(events, 0, outcomes);
        } else {
            sendEach(events, outcomes);
        }
        outcomes.throwIfAnyFailed(events.size());
        return null;
    }

    private void sendEach(List<?> events, Outcomes outcomes) throws InterruptedException {
        List<CompletableFuture<?>> sent = new ArrayList<>();
        for (Object event : events) {
            try {
                sent.add(send(event));
            } catch (RuntimeException e) {
                sent.add(CompletableFuture.failedFuture(e));
                if (!outcomes.isIncurable(e)) {
                    break;
                }
            }
        }
        if (!sent.stream().allMatch(CompletableFuture::isDone)) {
            producers.hurry().run();
        }
        // Also after a failure, so that a retry does not overtake what is under way.
        for (int i = 0; i < sent.size(); i++) {
            outcomes.note(i, errorOf(sent.get(i)));
        }
    }

    /** One bad record aborts a transaction, and the others then fail with its error. So it is found by halving. */
    private void sendInTransactions(List<?> events, int first, Outcomes outcomes) throws InterruptedException {
        Throwable error = sendInTransaction(events);
        if (error != null && events.size() > 1 && outcomes.isIncurable(error)) {
            int half = events.size() / 2;
            sendInTransactions(events.subList(0, half), first, outcomes);
            if (!outcomes.isCutShort()) {
                sendInTransactions(events.subList(half, events.size()), first + half, outcomes);
            }
        } else {
            outcomes.note(first, error);
        }
    }

    private @Nullable Throwable sendInTransaction(List<?> events) throws InterruptedException {
        List<CompletableFuture<?>> sent = new ArrayList<>();
        try {
            template.executeInTransaction(operations -> {
                events.forEach(event -> sent.add(send(event)));
                return true;
            });
        } catch (RuntimeException e) {
            sent.add(0, CompletableFuture.failedFuture(e));
        }
        return errorOf(CompletableFuture.allOf(sent.toArray(CompletableFuture<?>[]::new)));
    }

    private CompletableFuture<?> send(Object event) {
        Object value = key == null ? null : key.getValue(context, event);
        return value == null
                ? template.send(topic, event)
                : template.send(topic, producers.takesOnlyStringKeys() ? value.toString() : value, event);
    }

    private static @Nullable Throwable errorOf(CompletableFuture<?> sent) throws InterruptedException {
        try {
            sent.get();
            return null;
        } catch (ExecutionException e) {
            return Objects.requireNonNullElse(e.getCause(), e);
        }
    }
}
