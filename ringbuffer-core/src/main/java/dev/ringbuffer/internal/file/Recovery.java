package dev.ringbuffer.internal.file;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a file holds, and changes nothing in it.
 *
 * <p>A write moves the head, then stores its record, then moves the tail. So after a kill, the records between the two
 * marks are whole, and only they are read. After a power cut, every synced record is before the tail, or there is one
 * at the tail, but pages may be older or newer than the header. So where marks and records disagree, the whole file is
 * searched for its newest record, and only the last lap before that counts. Lost records are counted by the gaps in the
 * positions, as Vector does.
 */
final class Recovery {

    private final FileSpec spec;
    private final Format format;
    private final ByteBuffer header;
    private final Window window;
    private final Lives lives;

    // Of the prefix that was found last.
    private long position;
    private long address;
    private int length;
    private int crc;

    private Index index;
    private BitSet damaged = new BitSet();

    Recovery(FileSpec spec, Format format, ByteBuffer header, Window window) {
        this.spec = spec;
        this.format = format;
        this.header = header;
        this.window = window;
        this.lives = Lives.in(format, header);
        this.index = new Index(spec.capacity(), format.size());
    }

    /** Refuses a capacity that is too small for the unfinished events. */
    Contents run() throws IOException {
        Mark head = Mark.in(format, header, Format.HEAD);
        Mark tail = asTail(Mark.in(format, header, Format.TAIL));
        if (head != null && tail != null && head.reaches(tail, format) && lives.areIntact()) {
            walk(head, tail);
            if (damaged.isEmpty() && !(isPrefixAt(format.offsetOf(tail.address())) && address >= tail.address())) {
                return contents(head, tail, false);
            }
        }
        Mark end = newest(tail != null ? tail : Objects.requireNonNullElse(asTail(head), new Mark(0, 0)));
        Mark start = head != null && head.reaches(end, format) ? head : lapBefore(end, head);
        walk(start, end);
        return contents(start, end, tail == null);
    }

    private @Nullable Mark asTail(@Nullable Mark mark) {
        return mark == null ? null : new Mark(mark.position(), format.placeFrom(mark.address()));
    }

    private boolean isPrefixAt(int offset) throws IOException {
        if (!window.hasPrefixAt(offset)) {
            return false;
        }
        int at = window.load(offset, Format.PREFIX);
        position = Format.positionAt(window.bytes, at);
        address = Format.addressAt(window.bytes, at);
        if (!Mark.isSane(position, address) || format.offsetOf(address) != offset) {
            return false;
        }
        length = format.lengthAt(window.bytes, at, position);
        if (length == Format.NO_RECORD) {
            return false;
        }
        crc = Format.crcAt(window.bytes, at);
        lives.saw(Format.lifeAt(window.bytes, at));
        return lives.admit(Format.lifeAt(window.bytes, at), position);
    }

    /** The place after the newest record, if that is beyond {@code known}. An old prefix may span newer ones. */
    private Mark newest(Mark known) throws IOException {
        Mark newest = known;
        for (int offset = 0; window.hasPrefixAt(offset); offset += Format.ALIGNMENT) {
            if (isPrefixAt(offset) && address >= newest.address() && position >= newest.position()) {
                newest = new Mark(position + 1, format.after(address, length));
            }
        }
        return newest;
    }

    /** Where the lap before the tail begins. As many records count as damaged as fit in front of its first whole one. */
    private Mark lapBefore(Mark tail, @Nullable Mark stale) throws IOException {
        long from = Math.max(0, tail.address() - format.size());
        Mark first = tail;
        for (long at = from; at < tail.address() && first.equals(tail); at = nextPlace(at)) {
            first = isRecordAt(at, tail) ? new Mark(position, address) : tail;
        }
        long gone = stale != null && stale.position() <= first.position() ? stale.position() : 0;
        long lost = Math.min(first.position() - gone, (first.address() - from) / Format.PREFIX);
        return new Mark(first.position() - lost, first.address() - lost * Format.PREFIX);
    }

    private boolean isRecordAt(long at, Mark tail) throws IOException {
        return isPrefixAt(format.offsetOf(at))
                && address == at
                && Mark.fit(format, tail.position() - position - 1, tail.address() - format.after(at, length));
    }

    private long nextPlace(long at) {
        int offset = format.offsetOf(at);
        return window.hasPrefixAt(offset) ? at + Format.ALIGNMENT : at + format.size() - offset;
    }

    /** Steps from one whole record to the next, and searches only where there is none. */
    private void walk(Mark head, Mark tail) throws IOException {
        index = new Index(spec.capacity(), format.size());
        damaged = new BitSet();
        long first = firstIndexed(head, tail);
        long expected = head.position();
        long gapStart = head.address();
        for (long at = gapStart; at < tail.address(); ) {
            if (isRecordAt(at, tail)
                    && Mark.fit(format, position - expected, at - gapStart)
                    && window.readEvent(at, length, null) == crc) {
                noteHoles(expected, position, gapStart, first);
                if (position >= first) {
                    index.put(position, format.offsetOf(at));
                }
                expected = position + 1;
                gapStart = format.after(at, length);
                at = gapStart;
            } else {
                at = nextPlace(at);
            }
        }
        noteHoles(expected, tail.position(), gapStart, first);
        index.put(tail.position(), format.offsetOf(tail.address()));
    }

    private long firstIndexed(Mark head, Mark tail) {
        return Math.max(head.position(), tail.position() - spec.capacity());
    }

    /** Each gets the room of an empty record, so that the head can stop at any of them. */
    private void noteHoles(long from, long to, long gapStart, long first) {
        for (long hole = Math.max(from, first); hole < to; hole++) {
            index.put(hole, format.offsetOf(gapStart + (hole - from) * Format.PREFIX));
            damaged.set((int) (hole - first));
        }
    }

    private Contents contents(Mark head, Mark tail, boolean tailWasLost) {
        long[] settings = format.cell(header, Format.SETTINGS);
        long capacity = settings != null && settings[0] > 0 ? settings[0] : spec.capacity();
        boolean overwrote = settings == null || settings[1] != 0;
        long end = tail.position();
        long gone = Math.max(head.position(), end - capacity);

        // A journal that rejects gives up only what its groups have finished, even if the header has not heard of that.
        List<StoredGroup> groups = new ArrayList<>();
        for (StoredGroup group : StoredGroup.allIn(format, header)) {
            boolean keptUp = group.key() == StoredGroup.UNKNOWN || (group.holdsBack() && !overwrote);
            groups.add(group.at(Math.min(end, Math.max(group.position(), keptUp ? gone : 0))));
        }
        long unfinished = groups.stream()
                .filter(StoredGroup::holdsBack)
                .mapToLong(StoredGroup::position)
                .min()
                .orElse(gone);
        long waiting = end - Math.max(gone, unfinished);
        if (waiting > spec.capacity()) {
            throw new FileRefusal(
                    spec,
                    "it has %s unfinished events, and the capacity is %s".formatted(waiting, spec.capacity()),
                    "Keep a capacity of at least %s until they are handled or cleared, or move the file away to start without them."
                            .formatted(waiting),
                    null);
        }
        long first = firstIndexed(head, tail);
        long oldest = Math.max(gone, first);
        index.forget(first, oldest);
        return new Contents(
                format, oldest, tail, index, new Holes(first, damaged), lives, groups, unfinished, tailWasLost);
    }
}
