package dev.ringbuffer.internal.loop;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Who writes to which ring during one {@link Flush}. A write on a loop's thread is its listener's. One on any other
 * thread is a stranger's: it may be that of a task for which a listener waits, or have nothing to do with listeners.
 * Writers note their writes here, with no lock and no allocation.
 */
final class Writes {

    /** What is known of one group. */
    final class Watch implements Runnable {
        final LoopGroup group;
        private final int index;

        /** A bit for each group that this one's listeners have written to. */
        private final AtomicLongArray fed;

        private volatile boolean hadStranger;

        private Watch(LoopGroup group, int index, int groups) {
            this.group = group;
            this.index = index;
            this.fed = new AtomicLongArray(groups / Long.SIZE + 1);
        }

        /** On the thread that has just written to this group's ring. */
        @Override
        public void run() {
            Watch source = byThread.get(Thread.currentThread());
            if (source != null) {
                source.setFed(this, true);
                return;
            }
            if (!hadStranger) {
                hadStranger = true;
            }
            if (!hadOutsider && !anyLoopIsAtWork()) {
                hadOutsider = true;
            }
        }

        /** Returns what the bit was. */
        private boolean setFed(Watch target, boolean value) {
            long bit = 1L << target.index;
            while (true) {
                long word = fed.get(target.index / Long.SIZE);
                boolean was = (word & bit) != 0;
                if (was == value || fed.compareAndSet(target.index / Long.SIZE, word, word ^ bit)) {
                    return was;
                }
            }
        }

        /** The groups that this one's listeners have written to since the last call. */
        List<Watch> takeFed() {
            return watches.stream().filter(target -> setFed(target, false)).toList();
        }

        boolean hadStranger() {
            return hadStranger;
        }

        void forgetStrangers() {
            hadStranger = false;
        }
    }

    final List<Watch> watches = new ArrayList<>();
    private final Map<Thread, Watch> byThread = new HashMap<>();
    private final Ledger[] ledgers;
    private volatile boolean hadOutsider;

    Writes(Collection<LoopGroup> groups) {
        List<Ledger> all = new ArrayList<>();
        for (LoopGroup group : groups) {
            Watch watch = new Watch(group, watches.size(), groups.size());
            watches.add(watch);
            all.add(group.dispatch.ledger());
            for (Loop loop : group.loops()) {
                all.add(loop.ledger);
                byThread.put(loop.thread(), watch);
            }
        }
        this.ledgers = all.toArray(Ledger[]::new);
    }

    void watch() {
        watches.forEach(watch -> watch.group.feed.arrivals().watch(watch));
    }

    /** Whether a stranger wrote while no listener had an event, and so cannot have worked for one. */
    boolean hadOutsider() {
        return hadOutsider;
    }

    private boolean anyLoopIsAtWork() {
        for (int i = 0; i < watches.size(); i++) {
            if (watches.get(i).group.control.replays.anyInHand()) {
                return true;
            }
        }
        for (Ledger ledger : ledgers) {
            if (ledger.inFlight() > 0) {
                return true;
            }
        }
        return false;
    }

    /** Allocates nothing, so that no watcher stays behind. */
    void unwatch() {
        for (int i = 0; i < watches.size(); i++) {
            watches.get(i).group.feed.arrivals().unwatch(watches.get(i));
        }
    }
}
