package dev.ringbuffer.journal;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups of one journal, and the counts that concern them all.
 *
 * <p><b>Invariant.</b> When one group passes events that it will never get, every group does, under the locks of all.
 * So no event is counted twice: from the slowest group's position up to there, each is one that some group lost.
 */
final class Readers implements LongSupplier {

    /** The journal's counts at one moment. */
    record Counts(long accepted, long size, long overwritten, long discarded) {

        long consumed() {
            return accepted - size - overwritten - discarded;
        }
    }

    final JournalRing<?> ring;

    private final Store store;

    @SuppressWarnings("VolatileArray")
    private volatile Reader[] readers;

    /** Of the groups that come after no other. */
    @SuppressWarnings("VolatileArray")
    private volatile Waiters[] firstToHear;

    // Under the locks of all groups.
    private long overwritten;
    private long discarded;
    private long passed;
    private long settled;

    /**
     * Events that one group has discarded. The ring counts each when the others are done with it, unless they lose it.
     */
    private final NavigableSet<Long> skipped = new TreeSet<>();

    private volatile int stages = 1;

    Readers(JournalRing<?> ring, Store store) {
        this.ring = ring;
        this.store = store;
        this.readers = new Reader[] {new Reader(Groups.DEFAULT, this, store)};
        this.firstToHear = new Waiters[] {readers[0].arrivals()};
    }

    Reader[] now() {
        return readers;
    }

    @Nullable
    Reader find(String group) {
        for (Reader reader : readers) {
            if (reader.group.equals(group)) {
                return reader;
            }
        }
        return null;
    }

    Reader get(String group) {
        Reader reader = find(group);
        if (reader == null) {
            throw new IllegalStateException("Ring '%s' has no group '%s'. Its groups are %s"
                    .formatted(
                            ring.name(),
                            group,
                            Stream.of(readers).map(each -> each.group).toList()));
        }
        return reader;
    }

    /** The oldest position that some group has yet to finish, and that has not been cleared. */
    @Override
    public long getAsLong() {
        while (true) {
            Reader[] seen = readers;
            long least = leastFinished(seen);
            if (seen == readers) { // or else a group has joined, perhaps behind those
                return Math.max(least, store.clearedUpTo());
            }
        }
    }

    static long leastFinished(Reader[] readers) {
        long least = Long.MAX_VALUE;
        for (Reader reader : readers) {
            least = Math.min(least, reader.progress.finished());
        }
        return least;
    }

    /** The length of the longest chain of groups. */
    int stages() {
        return stages;
    }

    void signalWrite() {
        for (Waiters group : firstToHear) {
            group.signal();
        }
    }

    void wakeAll() {
        for (Reader reader : readers) {
            reader.arrivals().wakeAll();
        }
    }

    void sampleSize(long size) {
        ring.sampleSize(size);
    }

    /** Runs {@code work} under the locks of all groups. This object's comes first, and keeps the groups the same. */
    synchronized <T> T locked(Supplier<T> work) {
        return locked(readers, 0, work);
    }

    private static <T> T locked(Reader[] groups, int next, Supplier<T> work) {
        if (next == groups.length) {
            return work.get();
        }
        synchronized (groups[next].progress) {
            return locked(groups, next + 1, work);
        }
    }

    /** All before {@code position} is gone. Under the locks. */
    void countAsMissedUpTo(long position) {
        passUpTo(position, true);
    }

    /** Returns how many events the slowest group passed. Cut short by a full stack, it still counts none twice. */
    private long passUpTo(long position, boolean missed) {
        long from = position;
        for (Reader reader : readers) {
            from = Math.min(from, Math.max(passed, reader.position()));
        }
        if (!skipped.isEmpty()) {
            skipped.subSet(from, position).clear();
        }
        passed = position > passed ? position : passed;
        overwritten += missed ? position - from : 0;
        discarded += missed ? 0 : position - from;
        for (Reader reader : readers) {
            long own = position - reader.position();
            if (own > 0) {
                reader.progress.moveTo(position);
                reader.missed += missed ? own : 0;
                reader.discarded += missed ? 0 : own;
            }
        }
        return position - from;
    }

    /** Writers do not count what they overwrite, so whoever looks does. */
    void countMissed() {
        Counts unused = counts();
    }

    /** An event that every group has in hand or behind it, and that is no longer kept, counts as consumed. */
    Counts counts() {
        return locked(() -> {
            long end = store.end();
            countAsMissedUpTo(store.oldestAt(end));
            settled = Math.max(settled, Math.max(getAsLong(), store.oldestAt(end)));
            discarded += skipped.headSet(settled).size();
            skipped.headSet(settled).clear();
            return new Counts(end, end - settled, overwritten, discarded);
        });
    }

    Groups.Standing standingOf(Reader reader) {
        return locked(
                () -> new Groups.Standing(counts().accepted - reader.position(), reader.missed, reader.discarded));
    }

    /** One group alone passes over its next event. Returns whether it had one. */
    boolean discardNext(Reader reader) {
        boolean any = locked(() -> {
            countMissed();
            if (reader.isEmpty() || store.itemAt(reader.position()) == null) {
                return false;
            }
            skipped.add(reader.position());
            reader.progress.moveTo(reader.position() + 1);
            reader.discarded++;
            return true;
        });
        reader.progress.signal();
        return any;
    }

    /** Keeps nothing before {@code position}, and returns how many events some group had yet to take. */
    long discardUpTo(long position) {
        long count = locked(() -> {
            countMissed();
            long waiting = passUpTo(position, false);
            store.clearUpTo(position);
            return waiting;
        });
        ring.room.signal();
        return count;
    }

    Reader join(String group, List<String> after) {
        return locked(() -> {
            Reader[] leaders = after.stream().map(this::get).toArray(Reader[]::new);
            Reader known = find(group);
            Reader reader = known != null ? known : add(group);
            reader.follow(leaders);
            rewire();
            return reader;
        });
    }

    /** Writers see it before its start is chosen, so that none can have gone by a position beyond that. */
    private Reader add(String group) {
        Reader reader = new Reader(group, this, store);
        Reader[] others = readers;
        Reader[] all = Arrays.copyOf(others, others.length + 1);
        all[others.length] = reader;
        countMissed();

        reader.discarded = discarded;
        reader.progress.moveTo(settled);
        readers = all;
        reader.progress.moveTo(Math.max(settled, leastFinished(others)));
        reader.missed = reader.position() - discarded;
        return reader;
    }

    void dropDefault() {
        Reader dropped = locked(() -> {
            Reader reader = get(Groups.DEFAULT);
            countMissed();
            if (readers.length > 1) {
                reader.dropped = true;
                readers = Stream.of(readers).filter(each -> !each.dropped).toArray(Reader[]::new);
                rewire();
            }
            return reader;
        });
        dropped.arrivals().wakeAll();
        ring.room.signal();
    }

    private void rewire() {
        for (Reader reader : readers) {
            reader.progress.setFollowers(
                    arrivalsOf(other -> List.of(other.leaders).contains(reader)));
        }
        stages = Stream.of(readers).mapToInt(Reader::stage).max().orElseThrow();
        firstToHear = arrivalsOf(reader -> reader.leaders.length == 0);
    }

    private Waiters[] arrivalsOf(Predicate<Reader> test) {
        return Stream.of(readers).filter(test).map(Reader::arrivals).toArray(Waiters[]::new);
    }
}
