package dev.ringbuffer.spring;

import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.lang.CheckReturnValue;
import org.springframework.util.StringUtils;

/**
 * A {@link Journal} as server-sent events. Return it from a controller method, in Spring MVC or in WebFlux:
 *
 * <pre>
 * &#64;GetMapping("/feed")
 * EventStream feed() {
 *     return EventStream.of(journal);
 * }
 * </pre>
 *
 * <p>Each event has its id. A {@code String} goes as it is, and anything else as JSON. A client that reconnects with
 * {@code Last-Event-ID} goes on after that id, and an event named {@code gap} tells it what it has missed.
 *
 * <p>This is only a description: it is immutable, and can serve any number of requests.
 */
public sealed interface EventStream {

    /** All events of the journal, from the oldest that it keeps. */
    static <E> Of<E> of(Journal<E> journal) {
        return new Of<>(
                Objects.requireNonNull(journal, "journal"), null, false, Duration.ofSeconds(15), event -> event);
    }

    /** Where the events come from. */
    Journal<?> journal();

    /** The id after which a client without {@code Last-Event-ID} would start now, or null for the oldest event. */
    @Nullable
    String start();

    /** How long a stream may be silent before it gets a comment. */
    Duration heartbeat();

    /** What the filters and mappings make of one of the journal's events, or null if it is left out. */
    @Nullable
    Object dataOf(Object event);

    /**
     * A stream whose events have a known type. Each method returns a new stream.
     *
     * <p>Filters and mappings run on one thread for all clients of the journal. They must not block, and have no
     * request or security context: read the user in the controller method. If one throws, the client gets a {@code gap}
     * in place of that event.
     *
     * @param <E> the type of the events
     */
    final class Of<E> implements EventStream {

        private final Journal<?> journal;
        private final @Nullable String after;
        private final boolean fromNow;
        private final Duration heartbeat;
        private final Function<Object, @Nullable Object> steps;

        private Of(
                Journal<?> journal,
                @Nullable String after,
                boolean fromNow,
                Duration heartbeat,
                Function<Object, @Nullable Object> steps) {
            this.journal = journal;
            this.after = after;
            this.fromNow = fromNow;
            this.heartbeat = heartbeat;
            this.steps = steps;
        }

        /** Gives only new events to a client that has no id to go on from. */
        @CheckReturnValue
        public Of<E> fromNow() {
            return new Of<>(journal, after, true, heartbeat, steps);
        }

        /**
         * Starts after this id, unless the request has {@code Last-Event-ID}.
         *
         * @param id an event's id or a {@link Journal#end()}, which may come from the client; null or empty for none
         */
        @CheckReturnValue
        public Of<E> after(@Nullable String id) {
            return new Of<>(journal, StringUtils.hasLength(id) ? id : null, fromNow, heartbeat, steps);
        }

        /** Sends only the events that pass the test. */
        @CheckReturnValue
        public Of<E> filter(Predicate<? super E> test) {
            Objects.requireNonNull(test, "test");
            return map(event -> test.test(event) ? event : null);
        }

        /** Sends what the function makes of each event, and nothing where that is null. */
        @CheckReturnValue
        public <R> Of<R> map(Function<? super E, ? extends @Nullable R> mapping) {
            Objects.requireNonNull(mapping, "mapping");
            return new Of<>(journal, after, fromNow, heartbeat, event -> {
                @SuppressWarnings("unchecked") // the steps so far end in an E
                E data = (E) steps.apply(event);
                return data == null ? null : mapping.apply(data);
            });
        }

        /**
         * Sends a comment after this much silence, which keeps proxies from closing the stream and finds clients that
         * are gone. The default is 15 seconds.
         *
         * @throws IllegalArgumentException unless it is positive, and at most a day
         */
        @CheckReturnValue
        public Of<E> heartbeat(Duration interval) {
            if (interval.isNegative() || interval.isZero() || interval.compareTo(Duration.ofDays(1)) > 0) {
                throw new IllegalArgumentException("heartbeat must be positive and at most a day, but is " + interval);
            }
            return new Of<>(journal, after, fromNow, interval, steps);
        }

        @Override
        public Duration heartbeat() {
            return heartbeat;
        }

        @Override
        public Journal<?> journal() {
            return journal;
        }

        @Override
        public @Nullable String start() {
            return after == null && fromNow ? journal.end() : after;
        }

        @Override
        public @Nullable Object dataOf(Object event) {
            return steps.apply(event);
        }
    }
}
