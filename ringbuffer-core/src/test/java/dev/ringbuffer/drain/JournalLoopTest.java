package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.assertMonotonic;
import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.giveWay;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.ringbuffer.Mode;
import dev.ringbuffer.RingStats;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.journal.Journal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The loops of several groups on one journal. */
class JournalLoopTest extends DrainerFixture {

    private final Map<Drainer, String> names = new HashMap<>();

    private void journal(Mode mode, int capacity) {
        ring = Journal.<Integer>builder("j").mode(mode).capacity(capacity).build();
    }

    /** The first must be the default one. */
    private Drainer group(String name, List<String> after, Listener... listeners) {
        Drainer drainer = drainer(ring, ((Groups) ring).join(name, after));
        names.put(drainer, name);
        return start(drainer, listeners);
    }

    private Drainer leader(Listener... listeners) {
        return group(Groups.DEFAULT, List.of(), listeners);
    }

    private Drainer follower(Listener... listeners) {
        return group("follower", List.of(Groups.DEFAULT), listeners);
    }

    /** The identity of fates, for each group. */
    @Override
    long takenBy(Drainer drainer) {
        Groups.Standing standing = ((Groups) ring).standingOf(names.get(drainer));
        return ring.stats().accepted() - standing.lag() - standing.missed() - standing.discarded();
    }

    @ParameterizedTest
    @CsvSource({"1,false", "3,false", "1,true", "3,true"})
    void aCallThatHangsHoldsBackItsEventAndNoEarlierOne(int loops, boolean keyed) {
        journal(Mode.PRODUCER_CONSUMER, 5);
        concurrency = loops;
        orderBy = keyed ? event -> event : null;
        leader(single(event -> (event == 2 ? gate : DONE).join()));
        follower(single(seen::add));
        offer(5);

        eventually(() -> seen.size() == 2 && ring.size() == 3);
        assertThat(seen).containsExactlyInAnyOrder(0, 1);
        assertThat(Stream.of(5, 6, 7).map(ring::offer)).containsExactly(true, true, false);
        gate.complete(null);
        flush();
        assertThat(seen).hasSize(7).doesNotHaveDuplicates();
        assertThat(ring.stats().consumed()).isEqualTo(7);
    }

    /** The writer waits for each event's room, which only a batch that goes out early can make. */
    @ParameterizedTest
    @CsvSource({"1,false", "4,false", "1,true", "4,true"})
    void noBatchWaitsToFillUpWithEventsThatHaveNoRoom(int loops, boolean keyed) throws Exception {
        journal(Mode.PRODUCER_CONSUMER, 100);
        concurrency = loops;
        orderBy = keyed ? event -> event : null;
        maxDelay = Duration.ofDays(1);
        leader(batched(batch -> {}));
        follower(batched(batch -> {}));
        group("third", List.of("follower"), batched(seen::addAll));
        for (int event = 0; event < 3000; event++) {
            assertThat(ring.offer(event, LONG)).isTrue();
        }
        flush();

        assertThat(seen).hasSize(3000);
    }

    @Test
    void clearingCountsAnEventOnceThatOneGroupHasSetAsideAndAnotherHasYetToTake() {
        journal(Mode.PRODUCER_CONSUMER, 16);
        leader();
        orderBy = event -> 0;
        concurrency = 2;
        Drainer keyed = group("keyed", List.of(), single(event -> gate.join()));
        offer(10);
        eventually(() -> keyed.stats().inFlight() == 10);

        assertThat(ring.clear()).isEqualTo(10);
    }

    @Test
    void aFollowerGetsEventsThatFailedOrBecameLetters() {
        journal(Mode.PRODUCER_CONSUMER, 8);
        split = true;
        Drainer leader = leader(batched(batch -> failIf(batch.contains(1) || batch.contains(2))));
        follower(single(seen::add));
        leader.pause();
        offer(4);
        leader.resume();
        flush();

        assertThat(seen).containsExactly(0, 1, 2, 3);
        assertThat(leader.stats())
                .extracting("handled", "deadLettered", "failed")
                .containsExactly(2L, 1L, 1L);
    }

    @Test
    void theSlowGroupAloneIsLappedAndIsToldOfItsGap() {
        journal(Mode.OVERWRITE, 4);
        Drainer slow = leader(batched(batch -> seen.add(batch.lostBefore() + " " + batch)));
        Drainer quick = group("quick", List.of(), single(event -> {}));
        slow.pause();
        for (int event = 0; event < 10; event++) {
            ring.offer(event);
            flush();
        }
        slow.resume();
        flush();

        assertThat(seen).containsExactly("6 [6, 7, 8, 9]");
        assertThat(quick.stats().handled()).isEqualTo(10);
        assertThat(ring.stats()).extracting("consumed", "overwritten", "size").containsExactly(4L, 6L, 0L);
    }

    @Test
    void aFlushWaitsForWhatAPausedLeaderHasFinishedAndNoMore() {
        journal(Mode.PRODUCER_CONSUMER, 8);
        Drainer leader = leader(single(event -> {}));
        Drainer follower = follower(single(event -> {}));
        Drainer third = group("third", List.of("follower"), single(seen::add));
        follower.pause();
        offer(3);
        flush();
        leader.pause();
        offer(2);
        follower.resume();
        flush();

        assertThat(seen).containsExactly(0, 1, 2);
        assertThat(third.stats().state()).isEqualTo(DrainStats.State.PAUSED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void whatAStopGaveUpOnHoldsNothingBackAfterARestart(boolean keyed) {
        journal(Mode.PRODUCER_CONSUMER, 2);
        shutdownTimeout = Duration.ofMillis(1);
        orderBy = keyed ? event -> 0 : null;
        Drainer leader = leader(single(event -> (event == 0 ? gate : DONE).join()));
        offer(1);
        eventually(() -> !leader.stats().busy().isZero());
        Drainer.stop(drainers);
        assertThat(ring.size()).isZero();

        gate.complete(null);
        start(leader);
        assertThat(Stream.of(1, 2).map(ring::offer)).containsOnly(true);
        flush();
        assertThat(leader.stats()).extracting("handled", "failed").containsExactly(2L, 1L);
    }

    @Test
    void aListenerMayWaitForRoomThatOnlyAnotherGroupHolds() {
        journal(Mode.PRODUCER_CONSUMER, 2);
        offer(2);
        Drainer slow = leader();
        group("writer", List.of(), single(event -> {
            if (event == 1) {
                assertThatNoException().isThrownBy(() -> ring.put(2));
                assertThatIllegalStateException()
                        .isThrownBy(() -> ring.put(3))
                        .withMessageContaining("its own listener");
                seen.add("both");
            }
        }));
        eventually(() -> threads.stream().allMatch(thread -> LockSupport.getBlocker(thread) != null));
        slow.add(single(event -> {}));
        flush();

        assertThat(seen).containsExactly("both");
    }

    @ParameterizedTest
    @CsvSource({
        "PRODUCER_CONSUMER,1,false", "PRODUCER_CONSUMER,3,false", "PRODUCER_CONSUMER,3,true",
        "OVERWRITE,1,false", "OVERWRITE,3,false", "OVERWRITE,3,true"
    })
    void underContentionNoFollowerIsAheadAndEachLossIsCountedOnce(Mode mode, int loops, boolean keyed)
            throws Exception {
        int events = 60_000;
        journal(mode, 50);
        concurrency = loops;
        batchSize = 7;
        orderBy = keyed ? event -> (Integer) event % 5 : null;
        AtomicIntegerArray got = new AtomicIntegerArray(events);
        leader(single(event -> {}), batched(batch -> batch.forEach(event -> got.addAndGet(event, 1))));
        group("beside", List.of(), single(event -> got.addAndGet(event, 10)));
        Drainer follower = follower(single(event -> failIf(got.addAndGet(event, 100) % 10 != 1)));
        List<Future<?>> writers = spawn(3, writer -> () -> {
            for (int event = writer; event < events; event += 3) {
                ring.put(event);
                if (event % 40 < 3) {
                    giveWay();
                }
            }
        });
        for (RingStats before = ring.stats(); !writers.stream().allMatch(Future::isDone); giveWay()) {
            RingStats now = ring.stats();
            assertMonotonic(before, now);
            before = now;
        }
        join(writers);
        flush();

        long byAll = IntStream.range(0, events)
                .filter(event -> got.get(event) == 111)
                .count();
        assertThat(IntStream.range(0, events).map(got::get).distinct()).isSubsetOf(0, 1, 10, 11, 101, 111);
        assertThat(follower.stats().lastError()).isNull();
        assertThat(ring.stats())
                .extracting("consumed", "overwritten", "size")
                .containsExactly(byAll, events - byAll, 0L);
        assertThat(mode == Mode.OVERWRITE || byAll == events).isTrue();
    }
}
