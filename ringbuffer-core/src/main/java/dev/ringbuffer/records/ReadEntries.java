package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The entries that a {@link Logring}'s readers are done with, and have yet to free. A reader that gets a seat frees them
 * as a chain, so that it seldom meets the writers at the top of the stack. Only a seat's thread touches its chain.
 */
final class ReadEntries {

    static final int SEATS = 4;

    /** Its reader frees each entry at once. */
    private static final int NO_SEAT = -1;

    private final AtomicReferenceArray<@Nullable Thread> seated = new AtomicReferenceArray<>(SEATS);
    private final PaddedLong[] chains = new PaddedLong[SEATS];
    private final FreeEntries free;

    ReadEntries(FreeEntries free) {
        this.free = free;
        Arrays.setAll(chains, seat -> new PaddedLong());
        Arrays.stream(chains).forEach(chain -> chain.setRelease(FreeEntries.NO_CHAIN));
        leave(sit()); // as in PaddedLong: the first calls allocate
        freeOwn();
    }

    /** Returns what to pass to the other methods, also if all seats are taken. */
    int sit() {
        for (int seat = 0; seat < SEATS; seat++) {
            if (seated.compareAndSet(seat, null, Thread.currentThread())) {
                return seat;
            }
        }
        return NO_SEAT;
    }

    void add(int seat, int entry) {
        if (seat == NO_SEAT) {
            free.push(entry);
        } else {
            chains[seat].setRelease(free.chain(chains[seat].getPlain(), entry));
        }
    }

    /** Frees what was added, and then the seat. */
    void leave(int seat) {
        if (seat != NO_SEAT) {
            try {
                free(seat);
            } finally {
                seated.set(seat, null); // pairs with sit
            }
        }
    }

    /** For a reader that writes, and should get all the room that it has made. Returns whether there was any. */
    @SuppressWarnings("ReferenceEquality") // a subclass of Thread may have any equals
    boolean freeOwn() {
        boolean any = false;
        for (int seat = 0; seat < SEATS; seat++) {
            any |= seated.get(seat) == Thread.currentThread() && free(seat);
        }
        return any;
    }

    private boolean free(int seat) {
        long chain = chains[seat].getPlain();
        chains[seat].setRelease(FreeEntries.NO_CHAIN); // first, so that no error can have it freed twice
        free.pushChain(chain);
        return chain != FreeEntries.NO_CHAIN;
    }
}
