package dev.ringbuffer.internal.loop;

import dev.ringbuffer.Ring;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** A scheduler whose loops have no threads, so that a test takes each of their steps itself. */
final class Bench implements Reporter {

    final Ring<Integer> ring;
    final Control control;
    final Scheduler scheduler;
    final List<Object> letters = new ArrayList<>();
    private final KeyLoop loop;

    Bench(int capacity, int batchSize, Policy.Retries retries, Function<Object, ?> keys) {
        ring = Ring.<Integer>builder("r").capacity(capacity).build();
        Feed feed = ((Source) ring).feed();
        Policy policy = new Policy(1, batchSize, 0, Idling.PARK, retries, 0);
        control = new Control(feed.arrivals());
        control.setRunning(true);

        scheduler = new Scheduler(feed, policy, control, keys);
        loop = new KeyLoop(feed, policy, control, this, scheduler);
    }

    void listen(String name, boolean batched, Consumer<List<Integer>> body) {
        Receiver receiver = new Receiver(name, Integer.class, null, batched) {
            @Override
            @SuppressWarnings("unchecked")
            protected Object receive(Object argument) {
                body.accept(batched ? (List<Integer>) argument : List.of((Integer) argument));
                return null;
            }

            @Override
            protected Object batchOf(List<Object> events, long lostBefore) {
                return List.copyOf(events);
            }
        };
        control.changeLineup(lineup -> lineup.with(receiver));
    }

    /** Runs the seat's job, if it has one, and gets it the next. Returns the events of that. */
    List<Integer> step(Scheduler.Seat seat) {
        if (seat.job != null) {
            seat.job.finished = seat.job.run(loop);
        }
        scheduler.next(seat, false, false);
        return eventsOf(seat);
    }

    static List<Integer> eventsOf(Scheduler.Seat seat) {
        List<Integer> events = new ArrayList<>();
        for (int i = 0; seat.job != null && i < seat.job.size(); i++) {
            events.add((Integer) seat.job.event(i).item);
        }
        return events;
    }

    @Override
    public boolean isIncurable(Throwable error) {
        return error instanceof IllegalArgumentException;
    }

    @Override
    public boolean gaveUp(String listener, Object event, Throwable error, boolean replayed) {
        return letters.add(listener + " " + event);
    }

    @Override
    public void batchDone(long nanos) {}

    @Override
    public void callFailed(String listener, Throwable error) {}

    @Override
    public boolean lettersAreBlocked() {
        return false;
    }

    @Override
    public void retrying(String listener, Throwable error) {}

    @Override
    public void abandoned(List<Object> events) {}

    @Override
    public boolean loopDied(Throwable error) {
        return true;
    }
}
