package dev.ringbuffer.records;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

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
 * <p>Where a generation has 32 bits, it wraps. To be fooled by that, a thread must stall between a
 * load and its CAS for a whole multiple of 2<sup>32</sup> pages.
 */
final class Page {

    /** The next page is the head page: the oldest in the circle. */
    static final long HEADER = 1 << 10;

    /** The next page was the head page, and writers are moving the head on in order to overwrite it. */
    static final long UPDATE = 1 << 11;

    static final long SEALED = 1L << 31;
    static final long ONE_RECORD = 1 << 16;
    static final int RECORDS_A_WORD = 16;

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
        Arrays.fill(words, COMMITS, words.length, 0); // the reader may have kept it for any number of generations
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

    /** The page cannot be reused while this record is open, so its state still has the record's generation. */
    void commit(int record, boolean keep) {
        long generation = state() >>> 32;
        if (record == 0) {
            forgetAncientCommits(generation);
        }
        long bits = (keep ? 1L : 1L | 1L << RECORDS_A_WORD) << (record & (RECORDS_A_WORD - 1));
        int index = COMMITS + record / RECORDS_A_WORD;
        long word = get(index);
        while (!cas(
                index, word, (isOf(word, generation) ? word : emptyState(generation)) | bits)) { // publishes the bytes
            word = get(index);
        }
    }

    /** A word that is seldom used must not keep its bits until its 32-bit generation comes round again. */
    private void forgetAncientCommits(long generation) {
        for (int index = COMMITS; index < words.length; index++) {
            long word = get(index);
            if ((int) word != 0 && (int) (generation - (word >>> 32)) < 0) {
                cas(index, word, 0);
            }
        }
    }

    boolean isCommitted(long generation, int record) {
        return hasBit(generation, record, 0);
    }

    boolean hasFailed(long generation, int record) {
        return hasBit(generation, record, RECORDS_A_WORD);
    }

    private boolean hasBit(long generation, int record, int field) {
        long word = get(COMMITS + record / RECORDS_A_WORD);
        return isOf(word, generation) && (word >>> (field + (record & (RECORDS_A_WORD - 1))) & 1) != 0;
    }

    /** How many of a sealed page's records a reader would get, or -1 if one is still open. */
    int keptRecords(long generation, int records) {
        int committed = 0;
        int failed = 0;
        for (int record = 0; record < records; record += RECORDS_A_WORD) {
            long word = get(COMMITS + record / RECORDS_A_WORD);
            int bits = isOf(word, generation) ? (int) word : 0;
            committed += Integer.bitCount(bits & 0xFFFF);
            failed += Integer.bitCount(bits >>> RECORDS_A_WORD);
        }
        return committed == records ? committed - failed : -1;
    }

    private long get(int index) {
        return (long) WORD.getVolatile(words, index);
    }

    private boolean cas(int index, long expected, long value) {
        return WORD.compareAndSet(words, index, expected, value);
    }
}
