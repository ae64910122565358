package dev.ringbuffer.journal;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.sync.Turn;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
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

    /** Comes before each group's own lock. */
    private final Turn membership = new Turn();

    @SuppressWarnings("VolatileArray")
    private volatile Reader[] readers;

    /** Of the groups that come after no other. */
    @SuppressWarnings("VolatileArray")
    private volatile Waiters[] firstToHear;

    // Under the locks of all groups.
    private long overwritten;
    private long discarded;
    private long settled;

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

    void signalWrite() {
        for (Waiters group : firstToHear) {
            group.signal();
        }
    }

    void signalRoom() {
        if (!store.overwrites()) {
            ring.room.signal();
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

    /** Takes the locks of all groups, and returns what to pass to {@link #unlock}. Allocates nothing. */
    Reader[] lock() {
        membership.lockBySpinning();
        Reader[] locked = readers;
        for (Reader reader : locked) {
            reader.progress.lock.lockBySpinning();
        }
        return locked;
    }

    void unlock(Reader[] locked) {
        for (Reader reader : locked) {
            reader.progress.lock.unlock();
        }
        membership.unlock();
    }

    private <T> T locked(Supplier<T> work) {
        Reader[] locked = lock();
        try {
            return work.get();
        } finally {
            unlock(locked);
        }
    }

    /** All before {@code position} is gone. Under the locks. */
    void countAsMissedUpTo(long position) {
        overwritten += passUpTo(position, true);
    }

    /** Returns how many events the slowest group passed. */
    private long passUpTo(long position, boolean missed) {
        long most = 0;
        for (Reader reader : readers) {
            long passed = position - reader.progress.taken();
            if (passed > 0) {
                reader.missed += missed ? passed : 0;
                reader.discarded += missed ? 0 : passed;
                reader.progress.moveTo(position);
                most = Math.max(most, passed);
            }
        }
        return most;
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
            return new Counts(end, end - settled, overwritten, discarded);
        });
    }

    Groups.Standing standingOf(Reader reader) {
        return locked(
                () -> new Groups.Standing(counts().accepted - reader.position(), reader.missed, reader.discarded));
    }

    /** The position of the oldest event that some group has yet to take. */
    long leastTaken() {
        countMissed();
        return Stream.of(readers).mapToLong(Reader::position).min().orElseThrow();
    }

    /** Keeps nothing before {@code position}, and returns how many events some group had yet to take. */
    long discardUpTo(long position) {
        long count = locked(() -> {
            countMissed();
            long passed = passUpTo(position, false);
            discarded += passed;
            store.clearUpTo(position);
            return passed;
        });
        signalRoom();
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
        reader.missed = overwritten;
        reader.discarded = discarded;
        reader.progress.moveTo(settled);
        readers = all;
        reader.progress.moveTo(Math.max(settled, leastFinished(others)));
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
        signalRoom();
    }

    private void rewire() {
        for (Reader reader : readers) {
            reader.followers = Stream.of(readers)
                    .filter(other -> List.of(other.leaders).contains(reader))
                    .toArray(Reader[]::new);
        }
        firstToHear = Stream.of(readers)
                .filter(reader -> reader.leaders.length == 0)
                .map(Reader::arrivals)
                .toArray(Waiters[]::new);
    }
}
