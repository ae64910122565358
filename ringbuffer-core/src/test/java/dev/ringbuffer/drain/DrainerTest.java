package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Ring;
import dev.ringbuffer.Support;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.sync.Clock;
import dev.ringbuffer.request.RequestRing;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DrainerTest extends DrainerFixture {

    @ParameterizedTest
    @EnumSource
    void deliversInOrder(WaitStrategy strategy) throws Exception {
        waitStrategy = strategy;
        start(ring, single(seen::add));
        for (int i = 0; i < 20_000; i++) {
            ring.put(i);
        }
        flush();
        assertThat(seen).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void anIdleLoopSleepsWithoutATimer() {
        start(ring, single(event -> Thread.currentThread().interrupt()));
        offer(2);
        flush();
        eventually(() -> threads.get(0).getState() == Thread.State.WAITING);
    }

    @Test
    void anIdleLoopKeepsNoReferenceToItsLastBatch() {
        Ring<Object> objects = Ring.builder("r").build();
        List<WeakReference<Object>> events = Stream.generate(Object::new)
                .limit(3)
                .filter(objects::offer)
                .map(WeakReference::new)
                .toList();
        start(objects, new Listener("l", Object.class, false, event -> null));
        flush();
        eventually(() -> {
            System.gc();
            return events.stream().allMatch(event -> event.get() == null);
        });
    }

    @Test
    void aBatchGoesOutWhenFullOrFlushed() {
        batchSize = 2;
        maxDelay = Duration.ofHours(1);
        Drainer drainer = start(ring, batched(seen::add));
        offer(3);
        eventually(() -> drainer.stats().handled() == 2 && drainer.stats().inFlight() == 1);
        assertThat(seen).containsExactly(List.of(0, 1));
        flush();
        assertThat(seen).containsExactly(List.of(0, 1), List.of(2));
    }

    @Test
    void aPartialBatchGoesOutAfterTheDelay() {
        maxDelay = Duration.ofMillis(20);
        start(ring, batched(seen::add));
        offer(1);
        eventually(() -> seen.equals(List.of(List.of(0))));
    }

    @Test
    void aBatchTellsWhatWasOverwrittenBeforeIt() {
        ring = Ring.<Integer>builder("r").mode(Mode.OVERWRITE).capacity(2).build();
        offer(5);
        start(ring, batched(batch -> seen.add(batch.lostBefore())));
        flush();
        offer(1);
        flush();
        assertThat(seen).containsExactly(3L, 0L);
    }

    @Test
    void whatIsOverwrittenWhileACompetingLoopCallsAnEarlierListenerComesBeforeAnotherBatch() {
        concurrency = 2;
        ring = Ring.<Integer>builder("r").mode(Mode.OVERWRITE).capacity(2).build();
        ring.offer(-1);
        Drainer drainer = drainer(ring);
        Listener overwrites = single(event -> {
            drainer.pause();
            offer(5);
        });
        start(drainer, overwrites, batched(batch -> seen.add(batch + " " + batch.lostBefore())));
        eventually(() -> !seen.isEmpty());
        assertThat(seen).containsExactly("[-1] 0");
    }

    @Test
    void whatIsOverwrittenWhileAnEarlierListenerRunsComesBeforeTheNextBatch() {
        ring = Ring.<Integer>builder("r").mode(Mode.OVERWRITE).capacity(2).build();
        ring.offer(-1);
        start(
                ring,
                single(event -> offer(event < 0 ? 5 : 0)),
                batched(batch -> seen.add(batch + " " + batch.lostBefore())));
        flush();
        assertThat(seen).containsExactly("[-1] 0", "[3, 4] 3");
    }

    @Test
    void aBatchThatIsFillingUpGoesToAListenerThatJoinsMeanwhile() {
        maxDelay = Duration.ofHours(1);
        Drainer drainer = start(ring, new Listener("texts", String.class, true, seen::add));
        offer(2);
        eventually(() -> drainer.stats().inFlight() == 2);
        drainer.add(batched(seen::add));
        flush();
        assertThat(seen).containsExactly(List.of(0, 1));
    }

    @Test
    void newArrivalsDoNotKeepACompetingLoopsBatchFromItsBatchListener() {
        concurrency = 2;
        offer(1);
        start(
                ring,
                single(event -> Stream.of(event + 1).filter(next -> next < 20).forEach(ring::offer)),
                batched(seen::add));
        flush();
        assertThat(seen).hasSizeGreaterThan(10);
    }

    @Test
    void competingLoopsShareSingleEvents() {
        concurrency = 3;
        CyclicBarrier together = new CyclicBarrier(3);
        offer(9);
        Drainer drainer =
                start(ring, new Listener("l", Integer.class, false, event -> together.await(10, TimeUnit.SECONDS)));
        flush();
        assertThat(drainer.stats().handled()).isEqualTo(9);
    }

    /** Both slow events are in one batch, and the first follows a flood, which makes the clock rough. */
    @Test
    void busyIsTheAgeOfTheCallUnderWayAlsoAfterManyQuickOnes() throws Exception {
        CompletableFuture<Void> earlier = new CompletableFuture<>();
        Drainer drainer = start(ring, single(event -> (event == -1 ? earlier : event == -2 ? gate : DONE).join()));
        for (int i = 0; i < 200_000; i++) {
            ring.put(i);
        }
        flush();
        drainer.pause();
        Stream.of(0, -1, 0, -2).forEach(ring::offer);
        drainer.resume();
        eventually(() -> drainer.stats().busy().toMillis() >= 300);
        long released = System.nanoTime();
        earlier.complete(null);
        eventually(() ->
                drainer.stats().handled() == 200_003 && !drainer.stats().busy().isZero());
        assertThat(drainer.stats().busy()).isLessThanOrEqualTo(Duration.ofNanos(System.nanoTime() - released));
    }

    @Test
    void competingLoopsTimeEachSlowEventAlone() {
        concurrency = 2;
        List<Long> batches = new CopyOnWriteArrayList<>();
        Drainer drainer = drainer(ring);
        drainer.timeBatches(batches::add);
        offer(6);
        start(drainer, single(event -> {
            long began = System.nanoTime();
            eventually(() -> System.nanoTime() - began > 1_000_000 && Clock.rough() - began > 1_000_000);
        }));
        eventually(() -> batches.size() == 6);
        assertThat(batches).allMatch(nanos -> nanos > 1_000_000);
    }

    @Test
    void eachRequestIsTimedAlone() {
        RequestRing<Integer, Object> requests =
                RequestRing.<Integer, Object>builder("r").build();
        List<CompletableFuture<Object>> replies =
                IntStream.range(0, 1000).mapToObj(requests::request).toList();
        AtomicInteger batches = new AtomicInteger();
        Drainer drainer = drainer(requests);
        drainer.timeBatches(nanos -> batches.incrementAndGet());
        start(drainer, single(event -> {}));
        eventually(() -> batches.get() == replies.size());
    }

    @Test
    void anEventHasTheWorstFateThatAnyStageGaveIt() {
        split = true;
        Ring<Object> mixed = Ring.builder("mixed").build();
        Stream.of("text", 1, 2, 3L, 4).forEach(mixed::offer);
        Drainer drainer = start(
                mixed,
                batched(batch -> failIf(batch.contains(2))),
                new Listener("texts", String.class, false, seen::add),
                single(event -> failIf(event == 2)));
        flush();
        assertThat(seen).containsExactly("text");
        assertThat(deadLetters.snapshot()).containsExactly(2);
        assertThat(drainer.stats())
                .extracting("handled", "deadLettered", "failed")
                .containsExactly(3L, 0L, 2L);
    }

    @Test
    void aPausedRingKeepsItsEvents() {
        Drainer drainer = start(ring, single(seen::add));
        drainer.pause();
        offer(3);
        flush();
        assertThat(ring.size()).isEqualTo(3);
        assertThat(drainer.stats().state()).isEqualTo(DrainStats.State.PAUSED);
        drainer.resume();
        eventually(() -> seen.size() == 3);
    }

    @Test
    void pauseWaitsForATakeThatIsUnderWay() throws Exception {
        CompletableFuture<Void> taking = new CompletableFuture<>();
        Source slow = Subject.spyOn((Source) ring, "take", arguments -> {
            taking.complete(null);
            gate.join();
        });
        offer(3);
        Drainer drainer = start(drainer(ring, slow), single(seen::add));
        taking.join();
        Future<?> pause = Support.spawnUntilParked(() -> {
            drainer.pause();
            assertThat(ring.size()).isZero();
        });
        gate.complete(null);
        join(List.of(pause));
    }

    @Test
    void flushFollowsChainsAndCycles() {
        Ring<Integer> other = ring();
        start(other, single(ring::offer));
        start(ring, single(event -> seen.add(event < 500 && other.offer(event + 1))));
        offer(1);
        flush();
        assertThat(seen).hasSize(501);
    }

    @Test
    void flushEndsWhileOthersKeepWriting() throws Exception {
        Ring<Integer> next = ring();
        start(next, single(event -> {}));
        start(ring, single(next::offer));
        Future<?> writer = spawn(() -> {
            while (!gate.isDone()) {
                ring.offer(1);
            }
        });
        eventually(() -> ring.stats().accepted() > 1000);
        flush();
        gate.complete(null);
        join(List.of(writer));
    }

    @Test
    void flushTimesOutBehindABlockedListener() {
        start(ring, single(event -> gate.join()));
        offer(1);
        assertThat(Drainer.flush(drainers, Duration.ofMillis(20))).isFalse();
    }

    @Test
    void onlyTheListenerThatFailedIsTriedAgain() {
        maxAttempts = 3;
        AtomicInteger tries = new AtomicInteger();
        Drainer drainer = start(ring, single(seen::add), single(event -> failIf(tries.incrementAndGet() < 3)));
        offer(1);
        flush();
        assertThat(seen).containsExactly(0);
        assertThat(tries).hasValue(3);
        assertThat(drainer.stats().handled()).isEqualTo(1);
    }

    @Test
    void splittingLetsBadEventsFailAloneAndAFullDeadLetterRingIsLoss() {
        split = true;
        offer(5);
        Drainer drainer = start(ring, batched(batch -> {
            boolean bad = batch.contains(1) || batch.contains(3);
            batch.clear(); // the list is the listener's own
            failIf(bad);
        }));
        flush();
        assertThat(drainer.stats())
                .extracting("handled", "deadLettered", "failed")
                .containsExactly(3L, 1L, 1L);
        assertThat(deadLetters.snapshot()).containsExactly(1);
    }

    @Test
    void anEventThatFitsNoListenerIsNotHandled() {
        deadLetters.close();
        Drainer drainer = start(ring, new Listener("l", String.class, true, seen::add));
        offer(2);
        flush();
        assertThat(seen).isEmpty();
        assertThat(drainer.stats().failed()).isEqualTo(2);
    }

    @Test
    void eventsInHandFailOnceAtTheShutdownTimeout() {
        shutdownTimeout = Duration.ofMillis(50);
        batchSize = 4;
        offer(10);
        Drainer drainer = start(ring, single(event -> seen.add(event == 0 || gate.join() == null)));
        eventually(
                () -> drainer.stats().handled() == 1 && !drainer.stats().busy().isZero());
        Drainer.stop(drainers);
        gate.complete(null);
        eventually(() -> !threads.get(0).isAlive());
        assertThat(drainer.stats()).extracting("handled", "failed", "inFlight").containsExactly(1L, 3L, 0L);
        assertThat(seen).hasSize(2);
        assertThat(ring.size()).isEqualTo(6);
    }

    @Test
    void aBrokenTimerStopsNothing() {
        start(ring, single(seen::add)).timeBatches(nanos -> failIf(true));
        for (int round = 0; round < 2; round++) {
            offer(1);
            flush();
        }
        assertThat(seen).hasSize(2);
    }

    @ParameterizedTest
    @EnumSource(names = {"PRODUCER_CONSUMER", "OVERWRITE"})
    void anotherReadersStalledSinkCannotHoldUpPauseOrStop(Mode mode) {
        ring = Ring.<Integer>builder("r").mode(mode).build();
        shutdownTimeout = Duration.ofMillis(20);
        offer(2);
        Future<?> reader = Support.spawnUntilParked(() -> ring.drain(event -> gate.join(), 1));
        Drainer drainer = start(ring, single(seen::add));
        assertThat(Drainer.flush(drainers, Duration.ofMillis(20))).isFalse();
        drainer.pause();
        Drainer.stop(drainers);
        assertThat(reader).isNotDone();
        drainers.clear(); // its ring had a second reader
    }

    /** The tests have one carrier thread, which the loop leaves only while it waits for the turn, holding its own lock. */
    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void anotherReadersStalledSinkCannotHoldUpTheRemovalOfAListener() throws Exception {
        Executor virtual = (Executor)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        offer(2);
        Future<?> reader = Support.spawnUntilParked(() -> ring.drain(event -> gate.join(), 1));
        Listener passing = single(event -> {});
        Drainer drainer = drainer(ring);
        drainer.add(single(seen::add));
        drainer.start(virtual);
        join(List.of(CompletableFuture.runAsync(
                () -> IntStream.range(0, 20).forEach(round -> {
                    drainer.add(passing);
                    Support.giveWay(); // lets the loop have the carrier
                    drainer.remove(passing);
                }),
                virtual)));
        assertThat(reader).isNotDone();
        gate.complete(null);
        flush();
        assertThat(seen).containsExactly(1);
        Drainer.stop(drainers);
        drainers.clear(); // its ring had a second reader
    }

    @Test
    void aPausedRingsLastBatchStillReachesTheNextRingAtShutdown() throws Exception {
        Ring<Integer> next = ring();
        Drainer downstream = start(next, single(seen::add));
        Drainer upstream = start(ring, single(event -> next.offer(gate.join() == null ? 7 : 0)));
        offer(1);
        eventually(() -> !upstream.stats().busy().isZero());
        upstream.pause();
        Future<?> stop = Support.spawnUntilParked(() -> Drainer.stop(drainers));
        assertThat(downstream.stats().state()).isEqualTo(DrainStats.State.RUNNING);
        gate.complete(null);
        join(List.of(stop));
        assertThat(seen).containsExactly(7);
    }

    @Test
    void refusesAnExecutorThatRunsLoopsInPlace() {
        Drainer drainer = drainer(ring);
        assertThatThrownBy(() -> drainer.start(Runnable::run)).isInstanceOf(RejectedExecutionException.class);
        assertThat(drainer.stats().state()).isEqualTo(DrainStats.State.STOPPED);
    }
}
