package dev.ringbuffer.internal.file;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a journal's file: empty, or with the contents of one of another length. It is written beside the old one, and
 * takes its place by one rename, so a crash leaves the one or the other.
 */
final class Rewrite {

    /** Writes a page at a time. After larger writes, Linux keeps larger pages, and each sync takes ten times as long. */
    private static final class Pages extends OutputStream {

        private final RandomAccessFile file;
        private final byte[] page = new byte[Format.PAGE];
        private long written;

        Pages(RandomAccessFile file) {
            this.file = file;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int length) throws IOException {
            for (int done = 0; done < length; ) {
                int at = (int) (written % page.length);
                int part = Math.min(length - done, page.length - at);
                System.arraycopy(bytes, from + done, page, at, part);
                done += part;
                written += part;
                if (at + part == page.length) {
                    file.write(page);
                }
            }
        }

        void fillUpTo(long length) throws IOException {
            while (written < length) {
                write(ZEROS, 0, (int) Math.min(ZEROS.length, length - written));
            }
        }

        void finish() throws IOException {
            file.write(page, 0, (int) (written % page.length));
        }
    }

    private static final byte[] ZEROS = new byte[Format.PAGE];

    private final FileSpec spec;
    private final Format format;
    private final Path draft;

    Rewrite(FileSpec spec, long salt) {
        this.spec = spec;
        this.format = new Format(spec.size(), salt);
        this.draft = draftOf(spec);
    }

    static Path draftOf(FileSpec spec) {
        return spec.file(".journal.new");
    }

    void draftEmpty() throws IOException {
        List<StoredGroup> none = Collections.nCopies(Format.MAX_GROUPS, StoredGroup.NONE);
        Index index = new Index(0, format.size());
        draft(new Contents(format, 0, new Mark(0, 0), index, Holes.NONE, new Lives(), none, 0, false), null);
    }

    /**
     * Keeps the unfinished records, and as many of the others as fit, at their positions.
     *
     * @throws FileRefusal if the unfinished ones do not fit
     */
    void draft(Contents old, @Nullable Window window) throws IOException {
        int needed = old.index().bytesBetween(old.backlog(), old.end());
        if (needed > format.size()) {
            throw new FileRefusal(
                    spec,
                    "its %s unfinished events take %s bytes, and journal.size is %s"
                            .formatted(old.end() - old.backlog(), needed, format.size()),
                    "Keep a size of at least %sKB until they are handled or cleared, or move the file away to start without them."
                            .formatted((needed + 1023) / 1024),
                    null);
        }
        long first = old.oldest();
        while (old.index().bytesBetween(first, old.end()) > format.size()) {
            first++;
        }
        Disk.create(draft);
        try (RandomAccessFile file = new RandomAccessFile(draft.toFile(), "rw")) {
            Pages pages = new Pages(file);
            long address = 0;
            for (long position = first; position < old.end(); position++) {
                pages.fillUpTo(Format.RECORDS + address);
                int length = old.holes().has(position)
                        ? 0
                        : copy(old, Objects.requireNonNull(window), position, address, pages);
                address = format.after(address, length);
            }
            // This claims the blocks, or a full disk would show as a fault in some write.
            pages.fillUpTo((long) Format.RECORDS + format.size());
            ByteBuffer header = ByteBuffer.allocate(Format.RECORDS).order(ByteOrder.LITTLE_ENDIAN);
            old.writeHeader(format, header, new Mark(first, 0), address, spec);
            pages.write(header.array(), 0, Format.CELL);
            pages.finish();
            file.seek(0);
            new Pages(file).write(header.array());
            file.getFD().sync();
        }
    }

    private int copy(Contents old, Window window, long position, long address, Pages pages) throws IOException {
        int at = window.load(old.index().offsetOf(position), Format.PREFIX);
        int length = old.format().lengthAt(window.bytes, at, position);
        if (length == Format.NO_RECORD) {
            throw new IOException("it was changed while it was copied");
        }
        ByteBuffer prefix = ByteBuffer.allocate(Format.PREFIX).order(ByteOrder.LITTLE_ENDIAN);
        format.putPrefix(
                prefix, 0, position, address, length, Format.crcAt(window.bytes, at), Format.lifeAt(window.bytes, at));
        pages.write(prefix.array());
        int unused = window.readEvent(old.addressOf(position), length, pages);
        return length;
    }

    /** Once the old file is closed, which Windows needs. */
    void commit() throws IOException {
        Files.move(draft, spec.data(), StandardCopyOption.ATOMIC_MOVE);
        Disk.syncDirectory(spec.directory());
    }
}
