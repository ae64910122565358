package dev.ringbuffer.internal.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded runs in one thread, each against a queue for every listener and key. An event's key is its last digit. */
class SchedulerModelTest {

    private static final int CAPACITY = 12;

    private final Random random = new Random();
    private final Map<String, Deque<Integer>> expected = new HashMap<>();
    private final List<String> faults = new ArrayList<>();
    private final List<String> listeners = new ArrayList<>();
    private final Set<Integer> givenUp = new HashSet<>();
    private Bench bench;

    @ParameterizedTest
    @ValueSource(strings = {"s", "ss", "b", "sb", "bs", "bb", "sbs"})
    void keysAreNeverSharedKeepTheirOrderAndAreNotHeldUpByOthers(String lineup) {
        for (int seed = 0; seed < 100; seed++) {
            random.setSeed(seed);
            run(lineup, "seed " + seed);
        }
    }

    private void run(String lineup, String seed) {
        expected.clear();
        listeners.clear();
        givenUp.clear();
        int batchSize = 1 + random.nextInt(6);
        bench = new Bench(
                CAPACITY,
                batchSize,
                new Policy.Retries(random.nextBoolean() ? -1 : 2, 0, 0, random.nextBoolean()),
                event -> (Integer) event % 10);
        for (int place = 0; place < lineup.length(); place++) {
            String name = "l" + listeners.size();
            listeners.add(name);
            bench.listen(name, lineup.charAt(place) == 'b', events -> call(name, events));
        }
        List<Scheduler.Seat> seats = Stream.generate(Scheduler.Seat::new)
                .limit(1 + random.nextInt(3))
                .toList();
        int written = 0;
        for (int step = 0; step < 400 || bench.scheduler.ledger.inFlight() + bench.ring.size() > 0; step++) {
            assertThat(step).as(seed).isLessThan(10_000);
            int dice = step < 400 ? random.nextInt(100) : 99;
            if (dice < 45) {
                written += write(10 * step + (random.nextBoolean() ? 0 : random.nextInt(10))) ? 1 : 0;
            } else if (dice < 48 || step == 400) {
                bench.control.setPaused(dice == 45);
            } else if (dice < 50) {
                bench.scheduler.skipRetries();
            } else {
                step(seats.get(random.nextInt(seats.size())), seats, seed);
            }
            assertThat(bench.scheduler.ledger.inFlight())
                    .as(seed)
                    .isLessThanOrEqualTo(CAPACITY + (long) seats.size() * batchSize);
        }
        noteLetters();

        assertThat(faults).as(seed).isEmpty();
        assertThat(expected.values()).as(seed).allMatch(Deque::isEmpty);
        assertThat(bench.scheduler.ledger.totals())
                .as(seed)
                .isEqualTo(new Totals(written - givenUp.size(), givenUp.size(), 0, 0));
        assertThat(bench.scheduler.retrying()).as(seed).isZero();
        assertThat(bench.scheduler.rounds.lines)
                .extracting("byKey", MAP)
                .as(seed)
                .isEmpty();
    }

    private boolean write(int event) {
        boolean accepted = bench.ring.offer(event);
        if (accepted) {
            listeners.forEach(name -> queueOf(name, event).add(event));
        }
        return accepted;
    }

    private Deque<Integer> queueOf(String listener, int event) {
        return expected.computeIfAbsent(listener + " " + event % 10, any -> new ArrayDeque<>());
    }

    private void step(Scheduler.Seat seat, List<Scheduler.Seat> seats, String seed) {
        seat.appetite = 1 + random.nextInt(4);
        boolean idle = bench.step(seat).isEmpty();
        noteLetters();
        List<Integer> held = seats.stream()
                .flatMap(each ->
                        Bench.eventsOf(each).stream().map(event -> event % 10).distinct())
                .toList();
        assertThat(held).as(seed).doesNotHaveDuplicates();
        if (idle && !bench.control.isPaused()) {
            Set<Integer> waiting = new HashSet<>(bench.scheduler.rounds.lines.where(any -> true, 99).stream()
                    .map(event -> (Integer) event.item % 10)
                    .toList());
            assertThat(held)
                    .as("%s: a loop idles only if others have every key", seed)
                    .containsAll(waiting);
            assertThat(bench.ring.size() == 0 || bench.scheduler.ledger.inFlight() >= CAPACITY)
                    .as(seed)
                    .isTrue();
        }
    }

    private void call(String listener, List<Integer> events) {
        noteLetters();
        if (random.nextInt(8) == 0) {
            throw random.nextInt(3) == 0 ? new IllegalArgumentException() : new IllegalStateException();
        }
        events.forEach(event -> finish(listener, event));
    }

    private void noteLetters() {
        for (Object letter : bench.letters) {
            String[] parts = letter.toString().split(" ", -1);
            finish(parts[0], Integer.parseInt(parts[1]));
            givenUp.add(Integer.parseInt(parts[1]));
        }
        bench.letters.clear();
    }

    private void finish(String listener, int event) {
        int place = listeners.indexOf(listener);
        if (!Objects.equals(queueOf(listener, event).poll(), event)
                || (place > 0 && queueOf(listeners.get(place - 1), event).contains(event))) {
            faults.add(listener + " got " + event + " out of turn");
        }
    }
}
