package dev.ringbuffer.internal.file;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Format 1 of a journal's file, which every later release must open. Numbers are little-endian.
 *
 * <pre>
 *      0  the header page
 *   4096  a copy of it, which counts wherever the first fails its check
 *   8192  size bytes of records, written in a circle
 *    end  the identity once more, which is never written again
 *
 *   header page     0  identity    "RINGJRNL", version (4), size (4), salt (8), zero (4), CRC32C of those (4)
 *                  32  settings    cell: capacity, 1 if it overwrites
 *                  64  head        cell: position and address of the oldest record that is kept
 *                  96  tail        cell: position and address of the next record
 *                 128  60 lives    cell: number (0 if unused), random id, first position
 *                2048  32 groups   cell: position, key (0 if unused), 1 if absent; then 32 bytes of its name
 *
 *   cell     three values (8 each), and their check (8), which begins with the cell's place in the page
 *   record   position (8), address (8), length (4), CRC32C of the event (4), life (4), the upper half of the check
 *            of those (4); the event's bytes; padding to a multiple of 8
 * </pre>
 *
 * <p>A <b>position</b> counts events and an <b>address</b> counts bytes, and neither wraps: a record is at its address
 * modulo the size. So one from an earlier lap never passes for a new one. An event's bytes may go on at the start of
 * the circle, and a record's first 32 never do: with less left, the next record begins the next lap. A <b>life</b> lasts
 * from one opening to the next, and only its own records count from its first position on. The salt is random, so that
 * no event's bytes can pose as a record.
 *
 * @param size the room for records, in bytes; a multiple of 8
 * @param salt where every check begins
 */
record Format(int size, long salt) {

    static final int VERSION = 1;
    static final int PAGE = 4096;
    static final int RECORDS = 2 * PAGE;

    static final int CELL = 32;
    static final int SETTINGS = 32;
    static final int HEAD = 64;
    static final int TAIL = 96;
    static final int LIVES = 128;
    static final int MAX_LIVES = 60;
    static final int GROUPS = 2048;
    static final int MAX_GROUPS = 32;
    static final int NAME = 32;

    /** The bytes of a record before its event. */
    static final int PREFIX = 32;

    static final int ALIGNMENT = 8;
    static final int NO_RECORD = -1;

    private static final long MAGIC = 0x4C4E524A474E4952L;
    private static final int IDENTITY = 28;

    /** Null unless either page, or else the file's last bytes, have an intact identity of this version. */
    static @Nullable Format of(ByteBuffer header, ByteBuffer last) {
        return Stream.of(identityAt(header, 0), identityAt(header, PAGE), identityAt(last, 0))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Format identityAt(ByteBuffer bytes, int at) {
        int size = bytes.getInt(at + 12);
        boolean usable = hasIdentity(bytes, at)
                && bytes.getInt(at + 8) == VERSION
                && size >= FileSpec.MIN_SIZE
                && size <= FileSpec.MAX_SIZE
                && size % ALIGNMENT == 0;
        return usable ? new Format(size, bytes.getLong(at + 16)) : null;
    }

    /** Later formats keep the first twelve bytes. A damaged version number is told from a new one by the copy. */
    static int versionOf(ByteBuffer header) {
        boolean onlyTheCopy = !hasIdentity(header, 0) && hasIdentity(header, PAGE);
        int page = onlyTheCopy ? PAGE : 0;
        return header.getLong(page) == MAGIC ? header.getInt(page + 8) : 0;
    }

    private static boolean hasIdentity(ByteBuffer header, int page) {
        byte[] identity = new byte[IDENTITY];
        header.get(page, identity);
        return header.getLong(page) == MAGIC && header.getInt(page + IDENTITY) == crcOf(identity);
    }

    void putIdentity(ByteBuffer header) {
        byte[] identity = ByteBuffer.allocate(IDENTITY)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(MAGIC)
                .putInt(VERSION)
                .putInt(size)
                .putLong(salt)
                .array();
        for (int page = 0; page < RECORDS; page += PAGE) {
            header.put(page, identity).putInt(page + IDENTITY, crcOf(identity));
        }
    }

    /** One copy after the other, so that a process which dies in between leaves one of them whole. */
    void putCell(ByteBuffer header, int cell, long first, long second, long third) {
        long check = check(cell, first, second, third);
        VarHandle.storeStoreFence();
        put(header, cell, first, second, third, check);
        VarHandle.storeStoreFence();
        put(header, PAGE + cell, first, second, third, check);
        VarHandle.storeStoreFence();
    }

    /** Its three values, or null if neither copy is intact. */
    long @Nullable [] cell(ByteBuffer header, int cell) {
        for (int at = cell; at < RECORDS; at += PAGE) {
            long[] values = {header.getLong(at), header.getLong(at + 8), header.getLong(at + 16)};
            if (header.getLong(at + 24) == check(cell, values[0], values[1], values[2])) {
                return values;
            }
        }
        return null;
    }

    void putPrefix(ByteBuffer bytes, int at, long position, long address, int length, int crc, int life) {
        long event = pair(length, crc);
        put(bytes, at, position, address, event, pair(life, upper(check(position, address, event, pair(life, 0)))));
    }

    /** The length of the event, if this is the intact prefix of the record at {@code position}. */
    int lengthAt(ByteBuffer bytes, int at, long position) {
        long event = bytes.getLong(at + 16);
        long last = bytes.getLong(at + 24);
        int length = (int) event;
        boolean intact = positionAt(bytes, at) == position
                && upper(last) == upper(check(position, addressAt(bytes, at), event, last & 0xFFFFFFFFL));
        return intact && length >= 0 && length <= size - PREFIX ? length : NO_RECORD;
    }

    static long positionAt(ByteBuffer bytes, int at) {
        return bytes.getLong(at);
    }

    static long addressAt(ByteBuffer bytes, int at) {
        return bytes.getLong(at + 8);
    }

    static int crcAt(ByteBuffer bytes, int at) {
        return bytes.getInt(at + 20);
    }

    static int lifeAt(ByteBuffer bytes, int at) {
        return bytes.getInt(at + 24);
    }

    /** Where in the circle an address is. */
    int offsetOf(long address) {
        return (size & (size - 1)) == 0 ? (int) address & (size - 1) : (int) (address % size);
    }

    /** The address of the record that follows one with an event of this length. */
    long after(long address, int length) {
        return placeFrom(address + PREFIX + ((length + ALIGNMENT - 1) & -ALIGNMENT));
    }

    /** The first address from this one on at which a record can begin. */
    long placeFrom(long address) {
        int left = size - offsetOf(address);
        return left < PREFIX ? address + left : address;
    }

    long fileLength() {
        return (long) RECORDS + size + CELL;
    }

    static int crcOf(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length);
        return (int) crc.getValue();
    }

    private long check(long a, long b, long c, long d) {
        return mix(mix(mix(mix(salt, a), b), c), d);
    }

    /** One-to-one in either argument, so that a change of one value always changes the check. */
    private static long mix(long check, long value) {
        long product = (check ^ value) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }

    private static void put(ByteBuffer bytes, int at, long first, long second, long third, long fourth) {
        bytes.putLong(at, first).putLong(at + 8, second).putLong(at + 16, third).putLong(at + 24, fourth);
    }

    private static long pair(int lower, int upper) {
        return Integer.toUnsignedLong(lower) | (long) upper << 32;
    }

    private static int upper(long pair) {
        return (int) (pair >>> 32);
    }
}
