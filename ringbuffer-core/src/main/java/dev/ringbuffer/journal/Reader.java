package dev.ringbuffer.journal;

import dev.ringbuffer.internal.feed.Audience;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.internal.feed.Unreadable;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.PaddedLong;
import dev.ringbuffer.internal.sync.Waiters;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One group's feed: its {@link Progress}, and a gate, which is the journal's end or what its leaders have finished. */
final class Reader implements Feed {

    private static final Reader[] NOBODY = {};

    /** How often a drain loop looks at a claimed slot, in about a millisecond, before it looks at its control state. */
    private static final int LOOKS_AT_A_HOLE = 140;

    final String group;
    final Progress progress;

    // Changed under the locks of all groups.
    @SuppressWarnings("VolatileArray")
    volatile Reader[] leaders = NOBODY;

    volatile boolean dropped;
    long missed;
    long discarded;
    long repeated;

    /** The position from which its counts go. */
    long countsFrom;

    /** Whether the journal's file, if it has one, has been asked for this group's position. */
    volatile boolean resumed;

    volatile Supplier<List<Object>> dropSetAside = List::of;
    volatile Supplier<@Nullable String> whyNoRoomWillCome = () -> null;

    private final Readers all;
    private final Store store;
    private final Waiters arrivals = Waiters.fenced();

    /** The gate as it last was, under the lock. */
    private final PaddedLong knownGate = new PaddedLong();

    private volatile long missedAtLastTake;
    private volatile Audience audience = Audience.NONE;

    Reader(String group, Readers all, Store store) {
        this.group = group;
        this.all = all;
        this.store = store;
        this.progress = new Progress(all.ring.room);
    }

    @Override
    public int take(Hand hand, int limit) {
        progress.prepare(hand);
        return take(hand, limit, LOOKS_AT_A_HOLE);
    }

    /** Takes the next item and finishes it. It waits for a writer that has claimed the slot and not yet stored. */
    @Nullable
    Object poll() {
        Hand hand = new Hand();
        if (take(hand, 1, Long.MAX_VALUE) == 0) {
            return null;
        }
        progress.signal();
        return hand.get(0);
    }

    private int take(Hand hand, int limit, long looks) {
        for (long look = 0; look < looks; look++) {
            synchronized (progress) {
                long from = progress.taken();
                int most = available(from, limit);
                hand.reserve(most);
                int count = most == 0 ? 0 : store.copy(from, most, hand);
                if (most == 0 || count > 0) {
                    return took(from, count, hand);
                }
            }
            if (store.overwrites() || store.isDurable()) {
                int count = all.locked(() -> takeAfterGap(hand, limit));
                progress.signal(); // holes are finished as they are passed
                return count;
            }
            Backoff.awaitSleeper((int) look);
        }
        return 0;
    }

    /** The event comes first and the counting second, or busy writers would always have lapped it again by then. */
    private int takeAfterGap(Hand hand, int limit) {
        hand.reserve(Math.min(limit, store.capacity));
        long from = progress.taken();
        long kept = from;
        int count = 0;
        for (int most = 1; count == 0 && most > 0; ) {
            kept = Math.max(kept, store.oldest());
            from = store.holes.after(kept);
            most = available(from, limit);
            count = store.copy(from, most, hand);
        }
        if (kept > progress.taken()) {
            all.countAsMissedUpTo(kept);
        }
        passHoles();
        return took(from, count, hand);
    }

    /** They have been counted. Under the lock. */
    void passHoles() {
        if (store.holes.has(progress.taken())) {
            progress.moveTo(store.holes.after(progress.taken()));
        }
    }

    private int took(long from, int count, Hand hand) {
        if (count > 0) {
            progress.took(from, count, hand);
            if (missedAtLastTake != missed) {
                missedAtLastTake = missed;
            }
        }
        return count;
    }

    private int available(long from, int limit) {
        long gate = knownGate.getPlain();
        if (gate - from < limit) {
            gate = gate();
            knownGate.setRelease(gate);
            all.sampleSize(gate - from);
        }
        return dropped ? 0 : (int) Math.max(0, Math.min(Math.min(limit, store.capacity), gate - from));
    }

    /** Under the locks of all groups. */
    void follow(Reader[] others) {
        leaders = others;
        knownGate.setRelease(0);
    }

    private long gate() {
        Reader[] before = leaders;
        return before.length == 0 ? store.end() : Readers.leastFinished(before);
    }

    /**
     * The item that a poll would get, and no other, if it passes {@code test}. Only then is it taken. It is finished too,
     * unless {@code hand} has a hold. An event that cannot be decoded is discarded on the way.
     */
    @Nullable
    Object takeIf(Predicate<Object> test, Hand hand) {
        for (int round = 0; !isEmpty(); round++) {
            long at = position();
            Object item = at < gate() ? store.itemAt(at) : null;
            if (item == null) {
                all.countMissed();
                synchronized (progress) {
                    passHoles();
                }
                progress.signal();
                Backoff.awaitSleeper(round);
            } else if (item instanceof Unreadable stored) {
                if (all.discardNext(this, next -> next == at)) {
                    all.ring.discardedUnreadable(stored.error());
                }
            } else if (!test.test(item)) {
                if (position() == at) { // or else that was not the oldest
                    return null;
                }
            } else if (takeIfStillAt(at, item, hand)) {
                progress.signal();
                return item;
            }
        }
        return null;
    }

    private boolean takeIfStillAt(long position, Object item, Hand hand) {
        synchronized (progress) {
            boolean there = progress.taken() == position && store.has(position) && !dropped;
            if (there) {
                hand.add(item);
                progress.took(position, 1, hand);
            }
            return there;
        }
    }

    /** It does not wait for what a leader that takes nothing holds back. */
    @Override
    public BooleanSupplier mark() {
        long end = end();
        return () -> position() >= Math.min(end, reach()) || dropped;
    }

    /** How far this group can get unless some group is resumed or started. */
    private long reach() {
        long reach = Long.MAX_VALUE;
        for (Reader leader : leaders) {
            reach = Math.min(reach, leader.audience.goesOn() ? leader.reach() : leader.progress.finished());
        }
        return reach;
    }

    /** The stages of the longest chain share half of the room, so that the other half is free while they work. */
    @Override
    public boolean isShortOfRoom() {
        boolean holdsOthers = !store.overwrites() || progress.hasFollowers();
        long finished = progress.finished();
        return holdsOthers
                && (gate() - finished >= Math.max(1, store.capacity / (2 * all.stages()))
                        || store.shareFrom(finished) * 2 * all.stages() >= 1);
    }

    /** Its place in the longest chain that leads to it, from 1. */
    int stage() {
        return 1 + Stream.of(leaders).mapToInt(Reader::stage).max().orElse(0);
    }

    @Override
    public boolean followsAPausedFeed() {
        for (Reader leader : leaders) {
            if (leader.audience.isPaused() || leader.followsAPausedFeed()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isDurable() {
        return store.isDurable();
    }

    @Override
    public long rewind(LongUnaryOperator inFlightFrom) {
        return all.rewind(this, inFlightFrom);
    }

    @Override
    public boolean hasSiblings() {
        return all.now().length > 1;
    }

    @Override
    public boolean isWantedElsewhere(Object event) {
        for (Reader other : all.now()) {
            if (!other.equals(this) && other.audience.wants(event)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void readBy(Audience audience) {
        this.audience = audience;
    }

    @Override
    public boolean isEmpty() {
        return position() >= gate() || dropped;
    }

    @Override
    public Waiters arrivals() {
        return arrivals;
    }

    @Override
    public long position() {
        return progress.taken();
    }

    @Override
    public long end() {
        return store.end();
    }

    /** Without what another group's gap has cost this one since, which comes after the batch in hand. */
    @Override
    public long missed() {
        return missedAtLastTake;
    }

    @Override
    public long overflows() {
        return all.ring.overflows();
    }

    @Override
    public String name() {
        return all.ring.name();
    }

    @Override
    public int capacity() {
        return store.capacity;
    }

    @Override
    public void clearAlso(Supplier<List<Object>> drop) {
        dropSetAside = drop;
    }

    @Override
    public void failEndlessWaits(Supplier<@Nullable String> verdict) {
        whyNoRoomWillCome = verdict;
        all.ring.room.wakeAll();
    }
}
