package dev.ringbuffer.drain;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;

/**
 * The events of one listener call, oldest first. It is the listener's own, to keep or to change.
 *
 * @param <E> the type of the events
 */
public final class Batch<E> extends AbstractList<E> implements RandomAccess {

    private final List<E> events;
    private final long lostBefore;

    /** Copies {@code events}. */
    public Batch(Collection<? extends E> events, long lostBefore) {
        this.events = new ArrayList<>(events);
        this.lostBefore = lostBefore;
    }

    /** A batch with no loss before it, for tests. */
    @SafeVarargs
    @SuppressWarnings("varargs")
    public static <E> Batch<E> of(E... events) {
        return new Batch<>(Arrays.asList(events), 0);
    }

    /** How many events were overwritten since this listener's previous batch. */
    public long lostBefore() {
        return lostBefore;
    }

    @Override
    public E get(int index) {
        return events.get(index);
    }

    @Override
    public int size() {
        return events.size();
    }

    @Override
    public E set(int index, E event) {
        return events.set(index, event);
    }

    @Override
    public void add(int index, E event) {
        modCount++;
        events.add(index, event);
    }

    @Override
    public E remove(int index) {
        modCount++;
        return events.remove(index);
    }

    @Override
    protected void removeRange(int from, int to) {
        modCount++;
        events.subList(from, to).clear();
    }
}
