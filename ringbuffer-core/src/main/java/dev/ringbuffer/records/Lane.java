package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.internal.sync.PaddedLong;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The write side of one ftrace buffer: a circle of linked pages, with the reader's page outside it.
 *
 * <pre>
 *                       reader
 *                       [ 4 ]-------.
 *                                   v
 *     .--&gt; [ 7 ] ---&gt; [ 8 ] -H-&gt; [ 5 ] ---&gt; [ 6 ] --.        generations; -H-&gt; is the link with the HEADER flag
 *     |                tail       head              |
 *     '---------------------------------------------'
 * </pre>
 *
 * <p><b>Invariant.</b> From the head to the tail, pages hold consecutive generations; the rest of the circle is free. A
 * flagged link carries the head's generation. The head page leaves by one CAS on that link, which either a writer wins,
 * to overwrite it, or the {@link LaneReader}, to read it: so each record is overwritten or read, never both. The bytes
 * of a page with an open write are never reused. Where the paper drops new writes at such a page, writers here give up
 * the open record, count the page as overwritten, and step over it: it takes its next generations sealed and empty.
 *
 * <p><b>Linearization.</b> A record's place is fixed by its CAS on the tail page's state. It can be read once it and all
 * before it are committed, so nested writes appear when the outermost commits.
 *
 * <p><b>Progress.</b> Writers are lock-free. The paper's writers nest, and the outermost finishes a page turn; here every
 * step of a turn is a CAS that anyone who meets it can do, and that fails once it is done.
 */
final class Lane {

    /** Above a ticket's offset are its record's number in the page, and the page. */
    static final int TICKET_BITS = 25;

    private static final int PAGE_SHIFT = ByteRing.OFFSET_BITS + 15;

    final byte[] bytes;
    final PageLayout layout;
    final Page[] pages;
    final AtomicLong overwrittenRecords = new AtomicLong();
    final AtomicLong overwrittenGranules = new AtomicLong();

    /** The tail page and its generation, in the form of a link. */
    private final PaddedLong tail = new PaddedLong();

    private final boolean overwrites;

    /** The last page starts as the reader's, and page 0 as both head and tail. */
    Lane(byte[] bytes, int start, PageLayout layout, boolean overwrites) {
        this.bytes = bytes;
        this.layout = layout;
        this.overwrites = overwrites;
        this.pages = new Page[layout.pages()];
        int last = pages.length - 2;
        for (int i = 0; i < pages.length; i++) {
            pages[i] = new Page(start + i * layout.pageBytes(), layout.granules());
            pages[i].setNext(i == last ? Page.link(0, Page.HEADER, 0) : Page.link(-1, 0, i < last ? i + 1 : 0));
            if (i > 0) {
                pages[i].retire(-1);
            }
        }
    }

    long tail() {
        return tail.getVolatile();
    }

    long reserve(int length, long time) {
        int granules = layout.entryGranules(length);
        for (int collisions = 0; ; ) {
            long at = tail();
            Page page = pages[Page.pageOf(at)];
            long state = page.state();
            if (!Page.isOf(state, Page.generationOf(at))) {
                continue; // the tail has gone round since we read it
            }
            if ((state & Page.SEALED) != 0) {
                if (!turnPage(at, state)) {
                    return ByteRing.NO_ROOM;
                }
            } else if (Page.granulesOf(state) + granules > layout.granules()) {
                page.casState(state, state | Page.SEALED);
            } else if (page.casState(state, state + Page.ONE_RECORD + granules)) {
                int offset = startEntry(page, at, state, length, time);
                return (long) Page.pageOf(at) << PAGE_SHIFT
                        | (long) Page.recordsOf(state) << ByteRing.OFFSET_BITS
                        | offset;
            } else {
                Backoff.afterCollision(collisions++);
            }
        }
    }

    /** One try at {@link #reserve}, with the copy and the commit. Changes nothing if it returns false. */
    boolean tryWriteAtOnce(byte[] record, long time) {
        int granules = layout.entryGranules(record.length);
        long at = tail();
        Page page = pages[Page.pageOf(at)];
        long state = page.state();
        if (!Page.isOf(state, Page.generationOf(at))
                || (state & Page.SEALED) != 0
                || Page.granulesOf(state) + granules > layout.granules()
                || !page.casState(state, state + Page.ONE_RECORD + granules)) {
            return false;
        }
        System.arraycopy(record, 0, bytes, startEntry(page, at, state, record.length, time), record.length);
        page.commit(Page.recordsOf(state), true);
        return true;
    }

    /** Writes the header of the entry that was just reserved from {@code state}, and returns its record's offset. */
    private int startEntry(Page page, long at, long state, int length, long time) {
        int offset = page.start + (Page.granulesOf(state) << layout.shift()) + layout.header();
        layout.writeHeader(bytes, offset, length, Page.generationOf(at), time);
        return offset;
    }

    boolean commit(long ticket, boolean keep) {
        return pages[Page.pageOf(ticket >>> PAGE_SHIFT)].commit(
                (int) (ticket >>> ByteRing.OFFSET_BITS) & PageLayout.MAX_GRANULES, keep);
    }

    /** Does one step towards moving the tail off its sealed page. Returns false if there is no room. */
    private boolean turnPage(long at, long sealed) {
        Page page = pages[Page.pageOf(at)];
        long link = page.next();
        Page next = pages[Page.pageOf(link)];
        long nextState = next.state();
        long records = page.before(false) + Page.recordsOf(sealed);
        long granules = page.before(true) + Page.granulesOf(sealed);
        if (tail() != at) {
            return true; // what we just read may belong to a later turn
        }
        if ((link & Page.HEADER) != 0) {
            return overwrites && pushHead(page, link, nextState);
        }
        if ((link & Page.UPDATE) != 0) {
            finishPush(page, link);
            return true;
        }
        long generation = Page.generationOf(at) + 1;
        next.raiseBefore(false, records);
        next.raiseBefore(true, granules);
        if (!Page.isOf(nextState, generation)) {
            next.casState(nextState, Page.emptyState(generation) | (next.isHeld() ? Page.SEALED : 0));
        }
        tail.compareAndSet(at, Page.link(generation, 0, Page.pageOf(link)));
        return true;
    }

    /**
     * Takes the head page for overwriting. Races with the reader's swap. Returns false, having given up nothing, if
     * every page of the circle has an open write.
     */
    private boolean pushHead(Page beforeHead, long link, long headState) {
        Page head = pages[Page.pageOf(link)];
        if (!hasIdlePage(head)) {
            return beforeHead.next() != link; // if the head has moved, we may have looked at later generations
        }
        head.giveUpOpenWrites(beforeHead, link, Page.recordsOf(headState), overwrittenRecords);
        int kept = head.keptRecords(Page.generationOf(link), Page.recordsOf(headState));
        if (beforeHead.casNext(link, link ^ Page.HEADER ^ Page.UPDATE)) {
            overwrittenRecords.addAndGet(kept);
            overwrittenGranules.addAndGet(Page.granulesOf(headState));
        }
        return true;
    }

    private boolean hasIdlePage(Page head) {
        Page page = head;
        for (int left = pages.length - 1; left > 0; left--) {
            if (!page.isBusy()) {
                return true;
            }
            page = pages[Page.pageOf(page.next())];
        }
        return false;
    }

    /** Flags the next link as the head's, and then clears {@code UPDATE}. For writers and the reader alike. */
    void finishPush(Page beforeHead, long link) {
        long generation = Page.generationOf(link);
        Page oldHead = pages[Page.pageOf(link)];
        long onward = oldHead.next();
        if (Page.generationOf(onward) <= generation) { // a link's generation only grows, so this is done once
            oldHead.casNext(onward, Page.link(generation + 1, Page.HEADER, Page.pageOf(onward)));
        }
        beforeHead.casNext(link, link ^ Page.UPDATE);
    }

    /** All the records, or granules, ever reserved: counted once a page, at no cost to a write. */
    long written(boolean granules) {
        while (true) {
            long at = tail();
            Page page = pages[Page.pageOf(at)];
            long state = page.state();
            long total = page.before(granules) + (granules ? Page.granulesOf(state) : Page.recordsOf(state));
            if (tail() == at) {
                return total;
            }
        }
    }
}
