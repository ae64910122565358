package dev.ringbuffer.records;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The bookkeeping of one page of a {@link Lane}. Each use of a page is a <em>generation</em>, numbered along the lane.
 * Every word carries one, so a thread that was slow fails its CAS, and nothing needs clearing when a page is reused.
 *
 * <pre>
 *   link    | generation: 52 | UPDATE | HEADER | next page: 10 |
 *   state   | generation: 32 | SEALED | records: 15 | granules used: 16 |
 *   commits | generation: 32 | failed: 16 | committed: 16 |                  one word for 16 records
 * </pre>
 *
 * <p>A record with neither bit is open, and one with both is skipped by the reader. One that has failed and is not
 * committed was <em>given up</em>: it counts as overwritten, but its writer still has its bytes. Such a record
 * <em>holds</em> the page, whose later generations stay empty until it commits.
 *
 * <p>Where a generation has 32 bits, it wraps. To be fooled by that, a thread must stall within a
 * write for a whole multiple of 2<sup>32</sup> pages.
 */
final class Page {

    /** The next page is the head page: the oldest in the circle. */
    static final long HEADER = 1 << 10;

    /** The next page was the head page, and writers are moving the head on in order to overwrite it. */
    static final long UPDATE = 1 << 11;

    static final long SEALED = 1L << 31;
    static final long ONE_RECORD = 1 << 16;
    static final int RECORDS_A_WORD = 16;
    static final int COMMITTED = 1;
    static final int FAILED = 1 << RECORDS_A_WORD;

    /** Roughly the heap of one of these without its commit words, which the layout takes out of the memory. */
    static final int OVERHEAD = 96;

    private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);
    private static final int LINK = 0;
    private static final int RECORDS_BEFORE = 1;
    private static final int GRANULES_BEFORE = 2;
    private static final int STATE = 3;
    private static final int COMMITS = 4;

    /** The offset of its first entry. */
    final int start;

    private final long[] words;

    Page(int start, int granules) {
        this.start = start;
        this.words = new long[COMMITS + (granules + RECORDS_A_WORD - 1) / RECORDS_A_WORD];
    }

    static long link(long generation, long flag, int page) {
        return generation << 12 | flag | page;
    }

    static long generationOf(long link) {
        return link >> 12;
    }

    static int pageOf(long link) {
        return (int) link & (PageLayout.MAX_PAGES - 1);
    }

    static long emptyState(long generation) {
        return generation << 32;
    }

    /** For a state or a commit word. */
    static boolean isOf(long word, long generation) {
        return (int) (word >>> 32) == (int) generation;
    }

    static int recordsOf(long state) {
        return (int) (state >>> 16) & PageLayout.MAX_GRANULES;
    }

    static int granulesOf(long state) {
        return (int) state & 0xFFFF;
    }

    long next() {
        return get(LINK);
    }

    boolean casNext(long expected, long link) {
        return cas(LINK, expected, link);
    }

    void setNext(long link) {
        WORD.setVolatile(words, LINK, link);
    }

    long state() {
        return get(STATE);
    }

    boolean casState(long expected, long state) {
        return cas(STATE, expected, state);
    }

    /** Marks the page as holding nothing, under a generation that is past. Only while no writer can reach it. */
    void retire(long generation) {
        WORD.setVolatile(words, STATE, emptyState(generation) | SEALED);
        for (int index = COMMITS; index < words.length; index++) {
            if (givenUp(get(index)) == 0) { // the reader may have kept the page for any number of generations
                WORD.setRelease(words, index, emptyState(generation)); // not zero: no word has a value twice
            }
        }
    }

    /** The records, or the granules, of all of the lane's earlier generations. */
    long before(boolean granules) {
        return get(granules ? GRANULES_BEFORE : RECORDS_BEFORE);
    }

    /** Never lowers it, so a late helper does no harm. */
    void raiseBefore(boolean granules, long value) {
        long known = before(granules);
        while (known < value && !cas(granules ? GRANULES_BEFORE : RECORDS_BEFORE, known, value)) {
            known = before(granules);
        }
    }

    /** Ends a write. Returns false if the record was given up, and so has been counted. */
    boolean commit(int record, boolean keep) {
        if (record == 0) {
            forgetAncientCommits(state() >>> 32);
        }
        int bit = 1 << (record & (RECORDS_A_WORD - 1));
        long bits = keep ? bit : bit | (long) bit << RECORDS_A_WORD;
        int index = COMMITS + record / RECORDS_A_WORD;
        while (true) {
            long word = get(index);
            boolean counted = (givenUp(word) & bit) != 0;
            // Until the record is given up, which would fail this CAS, the page stays in the record's generation.
            long before = counted ? word : inGeneration(word, state() >>> 32);
            if (cas(index, word, before | bits)) { // publishes the bytes
                return !counted;
            }
        }
    }

    /** A word that is seldom used must not keep its bits until its 32-bit generation comes round again. */
    private void forgetAncientCommits(long generation) {
        for (int index = COMMITS; index < words.length; index++) {
            long word = get(index);
            if ((int) word != 0 && (int) (generation - (word >>> 32)) < 0 && givenUp(word) == 0) {
                cas(index, word, emptyState(generation));
            }
        }
    }

    /**
     * Gives up the open ones of this sealed page's {@code records}, for as long as it is the head page, and adds each
     * to {@code overwritten}. The CAS decides between that and the record's own commit.
     */
    void giveUpOpenWrites(Page beforeHead, long link, int records, AtomicLong overwritten) {
        for (int record = 0; record < records; ) {
            int index = COMMITS + record / RECORDS_A_WORD;
            long word = get(index);
            if (beforeHead.next() != link) {
                return; // the word may be a later generation's
            }
            long now = inGeneration(word, generationOf(link));
            long open = ~(now | now >>> RECORDS_A_WORD) & ((1 << Math.min(RECORDS_A_WORD, records - record)) - 1);
            if (open == 0) {
                record += RECORDS_A_WORD;
            } else if (cas(index, word, now | open << RECORDS_A_WORD)) {
                overwritten.addAndGet(Long.bitCount(open));
            }
        }
    }

    /** Whether the writer of a record that was given up has yet to commit it. */
    boolean isHeld() {
        for (int index = COMMITS; index < words.length; index++) {
            if (givenUp(get(index)) != 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether some writer, of this generation or an earlier one, may still store into this sealed page. */
    boolean isBusy() {
        long state = state();
        return !isWhole(state >>> 32, recordsOf(state)) || isHeld();
    }

    private static int givenUp(long word) {
        return (int) word >>> RECORDS_A_WORD & ~(int) word;
    }

    /** A word of an earlier generation says nothing. */
    private static long inGeneration(long word, long generation) {
        return isOf(word, generation) ? word : emptyState(generation);
    }

    boolean isCommitted(long generation, int record) {
        return (bitsIn(bitsAround(generation, record), record) & COMMITTED) != 0;
    }

    boolean hasFailed(long generation, int record) {
        return (bitsIn(bitsAround(generation, record), record) & FAILED) != 0;
    }

    /** A record's {@link #COMMITTED} and {@link #FAILED} bits. */
    static int bitsIn(int bitsAround, int record) {
        return bitsAround >>> (record & (RECORDS_A_WORD - 1)) & (COMMITTED | FAILED);
    }

    /** The bits of the 16 records that share a word with {@code record}. */
    int bitsAround(long generation, int record) {
        return (int) inGeneration(get(COMMITS + record / RECORDS_A_WORD), generation);
    }

    /** Whether all of the page's {@code records} are committed. */
    boolean isWhole(long generation, int records) {
        int committed = 0;
        for (int record = 0; record < records; record += RECORDS_A_WORD) {
            committed += Integer.bitCount(bitsAround(generation, record) & 0xFFFF);
        }
        return committed == records;
    }

    /** How many of the page's {@code records} a reader would get. */
    int keptRecords(long generation, int records) {
        int kept = 0;
        for (int record = 0; record < records; record += RECORDS_A_WORD) {
            int bits = bitsAround(generation, record);
            kept += Integer.bitCount(bits & 0xFFFF & ~(bits >>> RECORDS_A_WORD));
        }
        return kept;
    }

    private long get(int index) {
        return (long) WORD.getVolatile(words, index);
    }

    private boolean cas(int index, long expected, long value) {
        return WORD.compareAndSet(words, index, expected, value);
    }
}
