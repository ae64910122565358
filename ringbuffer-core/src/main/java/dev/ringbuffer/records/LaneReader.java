package dev.ringbuffer.records;

import dev.ringbuffer.internal.sync.PaddedLong;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

    /** The commit bits around that record, as we last saw them. */
    private final PaddedLong commits = new PaddedLong();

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
            int bits = record < layout.granules() ? bitsOf(page, record) : 0;
            if (bits == Page.COMMITTED) {
                return next();
            } else if ((bits & Page.COMMITTED) != 0) {
                pass(SingleReaderRing.lengthOf(next()));
            } else if (isDoneWith(page, record)) {
                swap();
            } else {
                return SingleReaderRing.NOTHING;
            }
        }
    }

    /** Whether {@link #peek} would find a record without a look at the writers' side. */
    boolean knowsNext() {
        int record = record();
        return record % Page.RECORDS_A_WORD != 0 && Page.bitsIn((int) commits.getPlain(), record) == Page.COMMITTED;
    }

    /** Just after {@link #peek} found nothing: whether that was not for an open write. */
    boolean hasPassedAll() {
        return record() >= Page.recordsOf(pages[own].state());
    }

    /** The next record, which must be committed. */
    long next() {
        int granule = (int) (granulesRead.getPlain() - granulesBeforePage);
        int offset = pages[own].start + (granule << layout.shift()) + layout.header();
        return SingleReaderRing.found(offset, layout.lengthOf(lane.bytes, offset));
    }

    /** A commit is final, so one load of the line that writers work on serves for up to 16 records. */
    private int bitsOf(Page page, int record) {
        int bits = Page.bitsIn((int) commits.getPlain(), record);
        if ((bits & Page.COMMITTED) == 0 || record % Page.RECORDS_A_WORD == 0) {
            int around = page.bitsAround(generation(), record);
            boolean empty = record == 0 && Page.recordsOf(page.state()) == 0; // a held page's bits may be of any age
            commits.setRelease(empty ? 0 : around);
            return Page.bitsIn((int) commits.getPlain(), record);
        }
        return bits;
    }

    void pass(int length) {
        granulesRead.addRelease(layout.entryGranules(length));
        progress.addRelease(1);
    }

    /**
     * The tail is read first: once that has left our page, the page's count of records is final, unless a swap
     * that ran out of stack has set it to 0.
     */
    private boolean isDoneWith(Page page, int record) {
        if (generation() < 0) {
            return lane.written(false) > 0; // an empty head page is better left to be overwritten in its turn
        }
        return Page.generationOf(lane.tail()) > generation() && record >= Page.recordsOf(page.state());
    }

    private void swap() {
        Page spare = pages[own];
        wipe(spare);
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

    /**
     * Only for speed. Cache lines that we have merely read stay shared with the writers, who then wait at each one until
     * our copy is gone. Lines that we have written, their processor fetches ahead.
     */
    private void wipe(Page spare) {
        spare.retire(Page.generationOf(findHead())); // first, for a scan that is copying the page
        VarHandle.storeStoreFence();
        int used = (int) (granulesRead.getPlain() - granulesBeforePage) << layout.shift();
        Arrays.fill(lane.bytes, spare.start, spare.start + used, (byte) 0);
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

    /** A block for each page, within {@code reach}. */
    List<Scan.Block> blocks(Scan.Reach reach) {
        List<Scan.Block> blocks = new ArrayList<>();
        long last = Page.generationOf(lane.tail());
        if (generation() >= 0 && !add(blocks, pages[own], generation(), record(), reach)) {
            return blocks;
        }
        long link = findHead();
        for (long generation = Page.generationOf(link); generation <= last; generation++) {
            Page page = pages[Page.pageOf(link)];
            if (!add(blocks, page, generation, 0, reach)) {
                break;
            }
            link = page.next(); // only the reader changes where a link points
        }
        return blocks;
    }

    /** Returns false if the scan ends with this page, because of an open write. */
    private boolean add(List<Scan.Block> blocks, Page page, long generation, int first, Scan.Reach reach) {
        long state = page.state();
        boolean whole = page.isWhole(generation, Page.recordsOf(state));
        if (!Page.isOf(state, generation) || !Page.isOf(page.state(), generation)) {
            return true; // it was overwritten
        }
        blocks.add(new PageCopy(lane, page, generation, state, first, reach));
        return whole || reach != Scan.Reach.READABLE;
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
