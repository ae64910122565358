package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.daemon;
import static dev.ringbuffer.Support.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Source;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** Starts loops with the settings in its fields, and checks after each test that the counts add up. */
abstract class DrainerFixture {

    static final Duration LONG = Duration.ofSeconds(60);
    static final CompletableFuture<Void> DONE = CompletableFuture.completedFuture(null);

    final List<Drainer> drainers = new ArrayList<>();
    final Map<Drainer, NamedRing> rings = new HashMap<>();
    final List<Thread> threads = new CopyOnWriteArrayList<>();
    final List<Object> seen = Collections.synchronizedList(new ArrayList<>());
    final List<Throwable> mishaps = new CopyOnWriteArrayList<>();
    final Ring<Object> deadLetters = Ring.builder("dead").capacity(letterRoom()).build();
    final CompletableFuture<Void> gate = new CompletableFuture<>();
    Ring<Integer> ring = ring();
    int concurrency = 1;
    int batchSize = 256;
    int maxAttempts = 1;
    boolean split;
    Function<Object, ?> orderBy;
    Duration backoff = Duration.ofMillis(1);
    final List<Object> abandoned = new CopyOnWriteArrayList<>();
    Duration maxDelay = Duration.ZERO;
    Duration shutdownTimeout = LONG;
    WaitStrategy waitStrategy = WaitStrategy.PARK;

    @AfterEach
    void everyTakenEventHasOneFateAndNoThreadIsLeft() {
        gate.complete(null);
        Drainer.stop(drainers);
        eventually(() -> threads.stream().noneMatch(Thread::isAlive));
        for (Drainer drainer : drainers) {
            if (orderBy != null) {
                rings.get(drainer).clear();
            }
            DrainStats stats = drainer.stats();
            assertThat(stats.handled() + stats.deadLettered() + stats.failed()).isEqualTo(takenBy(drainer));
            assertThat(stats.inFlight()).isZero();
        }
    }

    long takenBy(Drainer drainer) {
        return rings.get(drainer).stats().consumed();
    }

    int letterRoom() {
        return 1;
    }

    static Ring<Integer> ring() {
        return Ring.<Integer>builder("r").capacity(64).build();
    }

    void offer(int events) {
        IntStream.range(0, events).forEach(ring::offer);
    }

    void flush() {
        assertThat(Drainer.flush(drainers, LONG)).isTrue();
    }

    static void failIf(boolean condition) {
        if (condition) {
            throw new StackOverflowError();
        }
    }

    static Listener single(Consumer<Integer> body) {
        return listener(false, body);
    }

    static Listener batched(Consumer<Batch<Integer>> body) {
        return listener(true, body);
    }

    @SuppressWarnings("unchecked")
    static <T> Listener listener(boolean batched, Consumer<T> body) {
        return new Listener("l", Integer.class, batched, argument -> {
            body.accept((T) argument);
            return null;
        });
    }

    Drainer start(NamedRing source, Listener... listeners) {
        return start(drainer(source), listeners);
    }

    Drainer start(Drainer drainer, Listener... listeners) {
        Stream.of(listeners).forEach(drainer::add);
        drainer.start(loop -> threads.add(daemon(loop)));
        return drainer;
    }

    Drainer drainer(NamedRing source) {
        return drainer(source, (Source) source);
    }

    Drainer drainer(NamedRing counted, Source source) {
        DrainSettings.Retry retry = new DrainSettings.Retry(maxAttempts, backoff, LONG, split);
        Drainer drainer = new Drainer(
                source,
                new DrainSettings(concurrency, batchSize, maxDelay, waitStrategy, retry, shutdownTimeout),
                new FailureHandler() {
                    @Override
                    public boolean deadLetter(String listener, Object event, Throwable error) {
                        return deadLetters.offer(event);
                    }

                    @Override
                    public void gaveUp(String listener, Throwable error) {}

                    @Override
                    public boolean isIncurable(Throwable error) {
                        return error instanceof IllegalArgumentException;
                    }

                    @Override
                    public void loopDied(Throwable error) {
                        mishaps.add(error);
                    }

                    @Override
                    public void abandoned(List<Object> events) {
                        abandoned.addAll(events);
                    }
                },
                orderBy);
        drainers.add(drainer);
        rings.put(drainer, counted);
        return drainer;
    }
}
