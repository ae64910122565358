package dev.ringbuffer.internal.file;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Reads the circle of a file that is not mapped, so that it can still be replaced, and may be cut short: what is missing
 * reads as zeros. Its memory is fixed, whatever lengths the file claims.
 */
final class Window {

    private static final int LENGTH = 64 << 10;

    final ByteBuffer bytes;

    private final byte[] array;
    private final RandomAccessFile file;
    private final Format format;
    private final int present;
    private final CRC32C crc = new CRC32C();
    private int start;
    private int end;

    Window(RandomAccessFile file, Format format) throws IOException {
        this.file = file;
        this.format = format;
        this.array = new byte[Math.min(LENGTH, format.size())];
        this.bytes = ByteBuffer.wrap(array).order(ByteOrder.LITTLE_ENDIAN);
        this.present = (int) Math.max(0, Math.min(format.size(), file.length() - Format.RECORDS));
    }

    /** Whether the file has the bytes for a record's prefix at this offset. */
    boolean hasPrefixAt(int offset) {
        return offset <= present - Format.PREFIX;
    }

    /** Makes {@code length} bytes from an offset on, which must not wrap, part of {@link #bytes}, and returns where. */
    int load(int offset, int length) throws IOException {
        if (offset < start || offset + length > end) {
            start = offset;
            end = Math.min(format.size(), offset + bytes.capacity());
            int there = Math.max(0, Math.min(end, present) - start);
            file.seek((long) Format.RECORDS + start);
            file.readFully(array, 0, there);
            Arrays.fill(array, there, end - start, (byte) 0);
        }
        return offset - start;
    }

    /** The checksum of the event of the record at an address. Its bytes also go to {@code copy}, if there is one. */
    int readEvent(long address, int length, @Nullable OutputStream copy) throws IOException {
        crc.reset();
        for (int done = 0; done < length; ) {
            int offset = format.offsetOf(address + Format.PREFIX + done);
            int at = load(offset, 1);
            int part = Math.min(length - done, end - offset);
            crc.update(array, at, part);
            if (copy != null) {
                copy.write(array, at, part);
            }
            done += part;
        }
        return (int) crc.getValue();
    }
}
