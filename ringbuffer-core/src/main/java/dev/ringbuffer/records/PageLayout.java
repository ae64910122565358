package dev.ringbuffer.records;

/**
 * How a lane's share of the memory is cut into pages, and a page into entries.
 *
 * <pre>
 *   entry: | time: 8, only with several lanes | length: 3 | tag of the generation: 1 | bytes | up to a whole granule |
 * </pre>
 *
 * @param pages the pages in the circle, and the reader's
 * @param granules the granules in a page
 * @param shift a granule is {@code 1 << shift} bytes
 * @param timed whether entries have a time
 */
record PageLayout(int pages, int granules, int shift, boolean timed) {

    static final int MAX_PAGES = 1 << 10;
    static final int MAX_GRANULES = (1 << 15) - 1;

    private static final int LENGTH_BITS = 24;
    private static final int MIN_SHIFT = 4;
    private static final int MIN_PAGES = 3;
    private static final int PAGES_FOR_STALLS = 256;

    /**
     * In an overwriting lane, each writer that is descheduled in a write holds a page. So that takes more pages than
     * the roomiest layout has, for up to a tenth of its room.
     */
    static PageLayout of(long share, int maxLength, boolean timed, boolean overwrites) {
        PageLayout roomiest = roomiest(share, maxLength, timed);
        long enough = Math.max(roomiest.leastHeld(maxLength) * 9 / 10, (share + 1) / 2);
        for (int pages = PAGES_FOR_STALLS; overwrites && pages > roomiest.pages; pages--) {
            PageLayout layout = cut(share, pages, timed);
            if (layout.leastHeld(maxLength) >= enough) {
                return layout;
            }
        }
        return roomiest;
    }

    /**
     * The layout in which a full lane holds most. The reader's page and the tail page may be empty, which asks for small
     * pages; each of the others may end with a gap of nearly one entry, which asks for large ones.
     */
    private static PageLayout roomiest(long share, int maxLength, boolean timed) {
        PageLayout best = cut(share, MIN_PAGES, timed);
        for (int pages = MIN_PAGES + 1; pages <= MAX_PAGES; pages++) {
            PageLayout layout = cut(share, pages, timed);
            if (layout.leastHeld(maxLength) > best.leastHeld(maxLength)) {
                best = layout;
            }
        }
        return best;
    }

    private static PageLayout cut(long share, int pages, boolean timed) {
        long perPage = share / pages - Page.OVERHEAD;
        for (int shift = MIN_SHIFT; ; shift++) {
            long granules =
                    Math.max(0, perPage * Page.RECORDS_A_WORD / (((long) Page.RECORDS_A_WORD << shift) + Long.BYTES));
            if (granules <= MAX_GRANULES) {
                return new PageLayout(pages, (int) granules, shift, timed);
            }
        }
    }

    /** A share from which on a full lane is at least half entries. The best layout reaches half near 24 entries. */
    static long minimumShare(int maxLength, boolean timed) {
        return 26L * new PageLayout(0, 0, MIN_SHIFT, timed).entryBytes(maxLength) + 32L * Page.OVERHEAD;
    }

    /** The bytes of entries that a full lane holds at worst; 0 if the longest entry does not fit a page. */
    long leastHeld(int maxLength) {
        return ((long) (pages - 2) * Math.max(0, granules - entryGranules(maxLength) + 1)) << shift;
    }

    int header() {
        return timed ? Long.BYTES + Integer.BYTES : Integer.BYTES;
    }

    int entryGranules(int length) {
        return (header() + length + (1 << shift) - 1) >> shift;
    }

    int entryBytes(int length) {
        return entryGranules(length) << shift;
    }

    int pageBytes() {
        return granules << shift;
    }

    int laneBytes() {
        return pages * pageBytes();
    }

    // These take the offset of a record's bytes, and reach back into its header.

    void writeHeader(byte[] bytes, int offset, int length, long generation, long time) {
        Bytes.putInt(bytes, offset - Integer.BYTES, tagOf(generation) << LENGTH_BITS | length);
        if (timed) {
            Bytes.putLong(bytes, offset - header(), time);
        }
    }

    int lengthOf(byte[] bytes, int offset) {
        return Bytes.getInt(bytes, offset - Integer.BYTES) & ((1 << LENGTH_BITS) - 1);
    }

    /** False for nearly all that an earlier generation left behind. */
    boolean isHeaderOf(long generation, byte[] bytes, int offset) {
        return Bytes.getInt(bytes, offset - Integer.BYTES) >>> LENGTH_BITS == tagOf(generation);
    }

    /** Never 0, and scrambled, so that it does not repeat with each lap of some number of pages. */
    private static int tagOf(long generation) {
        return (((int) generation * 0x9E3779B9) >>> LENGTH_BITS) | 1;
    }

    long timeOf(byte[] bytes, int offset) {
        return timed ? Bytes.getLong(bytes, offset - header()) : 0;
    }
}
