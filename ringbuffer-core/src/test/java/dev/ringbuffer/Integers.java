package dev.ringbuffer;

import dev.ringbuffer.journal.Codec;
import java.nio.ByteBuffer;

/** Stores a number in four bytes. */
public class Integers implements Codec<Integer> {

    @Override
    public byte[] encode(Integer event) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(event).array();
    }

    @Override
    public Integer decode(byte[] bytes) {
        return ByteBuffer.wrap(bytes).getInt();
    }
}
