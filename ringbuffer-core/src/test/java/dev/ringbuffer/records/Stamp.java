package dev.ringbuffer.records;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.zip.CRC32;

/** A record that names its writer and its number, and whose other bytes follow from those and end in a checksum. */
record Stamp(int writer, int number) {

    byte[] bytes() {
        SplittableRandom random = new SplittableRandom((long) writer << 32 | number);
        byte[] bytes = new byte[12 + random.nextInt(Design.MAX_LENGTH - 11)];
        random.nextBytes(bytes);
        ByteBuffer.wrap(bytes).putInt(writer).putInt(number);
        ByteBuffer.wrap(bytes).putInt(bytes.length - 4, checksum(bytes));
        return bytes;
    }

    /** Fails on a torn record. */
    static Stamp read(ByteBuffer record) {
        byte[] bytes = copyOf(record);
        ByteBuffer copy = ByteBuffer.wrap(bytes);
        if (bytes.length < 12 || copy.getInt(bytes.length - 4) != checksum(bytes)) {
            throw new AssertionError("A torn record of " + bytes.length + " bytes");
        }
        return new Stamp(copy.getInt(), copy.getInt());
    }

    private static int checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, bytes.length - 4);
        return (int) crc.getValue();
    }

    static byte[] copyOf(ByteBuffer record) {
        byte[] copy = new byte[record.remaining()];
        record.get(copy);
        return copy;
    }
}
