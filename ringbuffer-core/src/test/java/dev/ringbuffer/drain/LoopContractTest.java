package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.assertBalanced;
import static dev.ringbuffer.Support.daemon;
import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static dev.ringbuffer.drain.Subject.numberOf;
import static dev.ringbuffer.drain.Subject.numbersOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What the drain loop promises on every kind of ring, with and without context. */
@ParameterizedClass
@MethodSource("dev.ringbuffer.drain.Subject#all")
class LoopContractTest {

    private static final Duration LONG = Duration.ofSeconds(60);

    private final List<Object> seen = Collections.synchronizedList(new ArrayList<>());
    private final List<Integer> deadLetters = new CopyOnWriteArrayList<>();
    private final List<Integer> abandoned = new CopyOnWriteArrayList<>();
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();
    private final Subject subject;
    private Source source;
    private Drainer drainer;
    private int concurrency = 1;
    private int batchSize = 4;
    private Duration maxDelay = Duration.ZERO;
    private Duration shutdownTimeout = LONG;

    LoopContractTest(Supplier<Subject> fresh) {
        subject = fresh.get();
        source = (Source) subject.ring();
    }

    @AfterEach
    void everyEventHasOneFateAndNoThreadIsLeft() {
        gate.complete(null);
        Drainer.stop(List.of(drainer));
        eventually(() -> threads.stream().noneMatch(Thread::isAlive));
        DrainStats stats = drainer.stats();
        assertThat(stats.handled() + stats.deadLettered() + stats.failed())
                .isEqualTo(subject.ring().stats().consumed());
        assertThat(stats).extracting("inFlight", "deadLoops").containsExactly(0L, 0);
        assertBalanced(subject.ring().stats());
    }

    @Test
    void aSingleEventIsHandledInOrderAndInItsWritersContext() {
        start(single(number -> seen.add(number + " " + Subject.USER.get())));
        subject.write(0, 10);
        flush();
        assertThat(seen)
                .isEqualTo(IntStream.range(0, 10)
                        .mapToObj(i -> i + " " + (subject.carriesContext() ? "user " + i : null))
                        .toList());
    }

    @Test
    void aBatchIsBoundedAndHasNoContextEvenAfterAFailedSingleCall() {
        subject.write(0, 6);
        start(single(number -> failIf(number == 3)), batched(batch -> seen.add(batch + " " + Subject.USER.get())));
        flush();
        assertThat(seen).containsExactly("[0, 1, 2, 3] null", "[4, 5] null");
        assertThat(drainer.stats()).extracting("handled", "deadLettered").containsExactly(5L, 1L);
    }

    @Test
    void aBatchListenerDoesNotChangeHowTheOthersAreServed() {
        subject.write(0, 2);
        start(
                single(number -> seen.add("a" + number)),
                single(number -> seen.add("b" + number)),
                batched(seen::add),
                single(number -> seen.add("c" + number)),
                single(number -> seen.add("d" + number)));
        flush();
        assertThat(seen).containsExactly("a0", "b0", "a1", "b1", List.of(0, 1), "c0", "d0", "c1", "d1");
    }

    @Test
    void aBatchWaitsToFillUpUntilItIsFlushed() {
        maxDelay = Duration.ofHours(1);
        start(batched(seen::add));
        subject.write(0, 6);
        eventually(() -> drainer.stats().handled() == 4 && drainer.stats().inFlight() == 2);
        flush();
        assertThat(seen).containsExactly(List.of(0, 1, 2, 3), List.of(4, 5));
    }

    @Test
    void aFailedBatchIsTriedAgainAndThenSplit() {
        subject.write(0, 2);
        start(batched(batch -> failIf(seen.add(batch) && batch.contains(1))));
        flush();
        assertThat(seen).containsExactly(List.of(0, 1), List.of(0, 1), List.of(0), List.of(1));
        assertThat(deadLetters).containsExactly(1);
        assertThat(drainer.stats().handled()).isEqualTo(1);
    }

    @Test
    void competingLoopsHoardNoSlowEventAfterManyQuickOnes() {
        hoardsNothing();
    }

    @Test
    void competingLoopsHoardNoSlowEventAheadOfABatchListener() {
        hoardsNothing(batched(seen::addAll));
        assertThat(seen).hasSize(2008).doesNotHaveDuplicates();
    }

    /** The slow events end only when all eight are in a call at once. */
    private void hoardsNothing(Listener... behind) {
        concurrency = 8;
        batchSize = 256;
        CountDownLatch together = new CountDownLatch(8);
        Listener slowAtLast = new Listener("l", Object.class, false, event -> {
            if (numberOf(event) >= 2000) {
                together.countDown();
                failIf(!together.await(30, TimeUnit.SECONDS));
            }
            return null;
        });
        start(Stream.concat(Stream.of(slowAtLast), Stream.of(behind)).toArray(Listener[]::new));
        for (int from = 0; from < 2000; from += 25) {
            flush();
            subject.write(from, from + 25);
        }
        subject.write(2000, 2008);
        flush();
        assertThat(drainer.stats()).extracting("handled", "lastError").containsExactly(2008L, null);
    }

    @Test
    void aPausedReaderFallsBehindAndCatchesUp() {
        Feed feed = source.feed();
        start(single(seen::add));
        subject.write(0, 2);
        flush();
        drainer.pause();
        subject.write(2, 5);
        flush();
        assertThat(List.of(feed.position(), feed.end())).containsExactly(2L, 5L);
        drainer.resume();
        eventually(() -> seen.size() == 5);
        assertThat(feed.position()).isEqualTo(5);
    }

    @Test
    void atTheShutdownTimeoutWhatIsInHandFailsOnce() {
        shutdownTimeout = Duration.ofMillis(20);
        subject.write(0, 10);
        start(batched(batch -> failIf(seen.add(batch) && batch.contains(4) && gate.join() != null)));
        eventually(() -> seen.size() == 2);
        assertThat(drainer.stats().busy()).isPositive();
        Drainer.stop(List.of(drainer));
        gate.complete(null);
        eventually(() -> !threads.get(0).isAlive());
        assertThat(abandoned).containsExactly(4, 5, 6, 7);

        assertThat(drainer.stats()).extracting("handled", "failed").containsExactly(4L, 4L);
        assertThat(subject.ring().stats().size()).isEqualTo(2);
    }

    @Test
    void countsAreExactThroughOverloadFailuresPausesAndRestarts() throws Exception {
        concurrency = 3;
        start(single(number -> failIf(number % 1000 == 0)), batched(seen::addAll));
        Future<?> writer = spawn(() -> {
            for (int from = 0; from < 5000 || !gate.isDone(); from += 100) {
                subject.write(from, from + 100);
                giveWay();
            }
        });
        eventually(() -> !seen.isEmpty());
        for (int round = 0; round < 48; round++) {
            drainer.pause();
            long taken = taken();
            giveWay();
            assertThat(taken()).isEqualTo(taken);
            drainer.resume();
            if (round % 16 == 0) {
                Drainer.stop(List.of(drainer));
                drainer.start(loop -> threads.add(daemon(loop)));
            }
        }
        gate.complete(null);
        join(List.of(writer));
        flush();
        RingStats stats = subject.ring().stats();
        assertThat(seen).doesNotHaveDuplicates().hasSize((int) (stats.offered() - stats.lost()));
        assertThat(drainer.stats().handled()).isEqualTo(seen.size() - deadLetters.size());
    }

    @Test
    void aPausedRingSkipsItsNextEventAndAReplayReachesOneListenerWithoutContext() {
        start(single(number -> seen.add(number + " " + Subject.USER.get())), batched(seen::add));
        drainer.pause();
        subject.write(0, 2);
        assertThat(drainer.skipNext()).isTrue();
        drainer.resume();
        flush();
        assertThat(deadLetters).as("one for each listener").containsExactly(0, 0);
        assertThat(seen).hasSize(2).contains(List.of(1));
        seen.clear();

        assertThat(drainer.replay("single", 0, () -> seen.add("given back"))).isTrue();
        flush();
        assertThat(seen).containsExactly("0 null");
        assertThat(drainer.stats()).extracting("handled", "deadLettered").containsExactly(1L, 1L);
    }

    @Test
    void theAgeIsThatOfTheOldestUnfinishedEventWaitingOrInHand() {
        start(single(number -> {
            if (seen.add(number) && number == 1) {
                gate.join();
            }
        }));
        drainer.pause();
        subject.write(0, 1);
        eventually(() -> drainer.backlog().oldestAge().toMillis() > 5);
        long beforeSecond = System.nanoTime();
        subject.write(1, 2);
        drainer.resume();
        eventually(() -> seen.size() == 2 && !drainer.backlog().oldestAge().isZero());

        assertThat(drainer.backlog().oldestAge().toNanos()).isLessThan(System.nanoTime() - beforeSecond);
        gate.complete(null);
        flush();
        assertThat(drainer.backlog().oldestAge()).isZero();
    }

    private void flush() {
        assertThat(Drainer.flush(List.of(drainer), LONG)).isTrue();
    }

    private static void failIf(boolean condition) {
        if (condition) {
            throw new IllegalStateException();
        }
    }

    private static Listener single(Consumer<Integer> body) {
        return new Listener("single", Object.class, false, event -> {
            body.accept(numberOf(event));
            return null;
        });
    }

    private static Listener batched(Consumer<List<Integer>> body) {
        return new Listener("batched", Object.class, true, batch -> {
            body.accept(numbersOf(batch));
            return null;
        });
    }

    private void start(Listener... listeners) {
        DrainSettings.Retry retry = new DrainSettings.Retry(2, Duration.ZERO, Duration.ZERO, true);
        drainer = new Drainer(
                source,
                new DrainSettings(concurrency, batchSize, maxDelay, WaitStrategy.PARK, retry, shutdownTimeout),
                new FailureHandler() {
                    @Override
                    public boolean deadLetter(String listener, Object event, Throwable error) {
                        return deadLetters.add(numberOf(event));
                    }

                    @Override
                    public void gaveUp(String listener, Throwable error) {}

                    @Override
                    public void abandoned(List<Object> events) {
                        abandoned.addAll(numbersOf(events));
                    }
                });
        Stream.of(listeners).forEach(drainer::add);
        drainer.start(loop -> threads.add(daemon(loop)));
    }

    /** A journal counts an event as consumed only once it is finished. */
    private long taken() {
        DrainStats loops = drainer.stats();
        return subject.ring() instanceof Journal
                ? loops.handled() + loops.deadLettered() + loops.failed() + loops.inFlight()
                : subject.ring().stats().consumed();
    }
}
