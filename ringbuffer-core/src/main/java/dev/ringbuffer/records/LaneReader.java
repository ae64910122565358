package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;

/**
 * The read side of a {@link Lane}. The reader owns one page outside the circle, which no writer can overwrite. When it
 * is done with that, it swaps it for the head page by one CAS. If it gets the tail page, writers fill that where it is,
 * and follow its link back into the circle. All but {@link #mark} and {@link #usedBytes} run in the readers' turn.
 */
final class LaneReader {

    private static final int RECORD_BITS = 15;

    private final Lane lane;
    private final Page[] pages;
    private final PageLayout layout;

    /** The generation of our page, and the number of the next record in it. */
    private final PaddedLong progress = new PaddedLong();

    /** All the granules read. */
    private final PaddedLong granulesRead = new PaddedLong();

    /** What {@link #granulesRead} was when we took our page. */
    private long granulesBeforePage;

    private int own;

    /** A page of the circle, from which the search for the head starts. */
    private int beforeHead;

    LaneReader(Lane lane) {
        this.lane = lane;
        this.pages = lane.pages;
        this.layout = lane.layout;
        this.own = pages.length - 1;
        this.beforeHead = pages.length - 2;
        progress.setRelease(-1L << RECORD_BITS);
    }

    private long generation() {
        return progress.getPlain() >> RECORD_BITS;
    }

    private int record() {
        return (int) progress.getPlain() & PageLayout.MAX_GRANULES;
    }

    long peek() {
        while (true) {
            Page page = pages[own];
            int record = record();
            if (record < layout.granules() && page.isCommitted(generation(), record)) {
                int granule = (int) (granulesRead.getPlain() - granulesBeforePage);
                int offset = page.start + (granule << layout.shift()) + layout.header();
                int length = layout.lengthOf(lane.bytes, offset);
                if (!page.hasFailed(generation(), record)) {
                    return SingleReaderRing.found(offset, length);
                }
                pass(length);
            } else if (isDoneWith(page, record)) {
                swap();
            } else {
                return SingleReaderRing.NOTHING;
            }
        }
    }

    void pass(int length) {
        granulesRead.addRelease(layout.entryGranules(length));
        progress.addRelease(1);
    }

    /** The tail is read first: once that has left our page, the page's count of records is final. */
    private boolean isDoneWith(Page page, int record) {
        if (generation() < 0) {
            return lane.written(false) > 0; // an empty head page is better left to be overwritten in its turn
        }
        return Page.generationOf(lane.tail()) > generation() && record == Page.recordsOf(page.state());
    }

    private void swap() {
        Page spare = pages[own];
        while (true) {
            long link = findHead();
            long generation = Page.generationOf(link);
            // Our page already points at the new head when it goes in, so the one CAS also moves the head.
            spare.retire(generation);
            spare.setNext(Page.link(generation + 1, Page.HEADER, Page.pageOf(pages[Page.pageOf(link)].next())));
            if (pages[beforeHead].casNext(link, Page.link(generation, 0, own))) {
                beforeHead = own;
                own = Page.pageOf(link);
                granulesBeforePage = granulesRead.getPlain();
                progress.setRelease(generation << RECORD_BITS);
                return;
            }
        }
    }

    /** Returns the link with the header flag, and leaves its page in {@link #beforeHead}. */
    private long findHead() {
        while (true) {
            long link = pages[beforeHead].next();
            if ((link & Page.HEADER) != 0) {
                return link;
            }
            if ((link & Page.UPDATE) != 0) {
                lane.finishPush(pages[beforeHead], link); // where the paper's reader spins
            }
            beforeHead = Page.pageOf(link);
        }
    }

    void copyTo(Copies copies) {
        long last = Page.generationOf(lane.tail());
        if (generation() >= 0 && !copyPage(copies, pages[own], generation(), record())) {
            return;
        }
        long link = findHead();
        for (long generation = Page.generationOf(link); generation <= last; generation++) {
            Page page = pages[Page.pageOf(link)];
            if (!copyPage(copies, page, generation, 0)) {
                return;
            }
            link = page.next(); // only the reader changes where a link points
        }
    }

    /** Adds a page's records from number {@code first} on, unless it was overwritten. False if one is still open. */
    private boolean copyPage(Copies copies, Page page, long generation, int first) {
        long state = page.state();
        BitSet failed = new BitSet();
        int committed = 0;
        for (; committed < Page.recordsOf(state) && page.isCommitted(generation, committed); committed++) {
            failed.set(committed, page.hasFailed(generation, committed));
        }
        byte[] block =
                Arrays.copyOfRange(lane.bytes, page.start, page.start + (Page.granulesOf(state) << layout.shift()));
        VarHandle.acquireFence(); // writers change the state before any byte, so an unchanged one vouches for the copy
        if (!Page.isOf(state, generation) || !Page.isOf(page.state(), generation)) {
            return true;
        }
        for (int record = 0, offset = layout.header(); record < committed; record++) {
            int length = layout.lengthOf(block, offset);
            if (record >= first && !failed.get(record)) {
                copies.add(block, offset, length, layout.timeOf(block, offset));
            }
            offset += layout.entryBytes(length);
        }
        return committed == Page.recordsOf(state);
    }

    /** A condition that comes true when the reader has passed all that was reserved until now. */
    BooleanSupplier mark() {
        long at = lane.tail();
        long state = pages[Page.pageOf(at)].state();
        long end = Page.isOf(state, Page.generationOf(at))
                ? Page.generationOf(at) << RECORD_BITS | Page.recordsOf(state)
                : (Page.generationOf(at) + 1) << RECORD_BITS;
        return () -> end == 0 || progress.getVolatile() >= end;
    }

    long usedBytes() {
        return (lane.written(true) - lane.overwrittenGranules.get() - granulesRead.getVolatile()) << layout.shift();
    }
}
