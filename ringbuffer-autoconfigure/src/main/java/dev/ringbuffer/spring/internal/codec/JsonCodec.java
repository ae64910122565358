package dev.ringbuffer.spring.internal.codec;

import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.internal.json.JsonBytes;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/** An event as JSON. That of a subtype has {@code @}, its class's name and a line feed in front, as no JSON has. */
final class JsonCodec implements Codec<Object> {

    private static final byte NAMED = '@';

    private final Supplier<JsonBytes> json;
    private final Subtypes subtypes;

    JsonCodec(Supplier<JsonBytes> json, Subtypes subtypes) {
        this.json = json;
        this.subtypes = subtypes;
    }

    @Override
    public byte[] encode(Object event) {
        String name = subtypes.nameOf(event);
        byte[] value = json.get().write(event);
        if (name == null) {
            return value;
        }
        byte[] head = ("@" + name + "\n").getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(head.length + value.length)
                .put(head)
                .put(value)
                .array();
    }

    @Override
    public Object decode(byte[] bytes) {
        if (bytes.length == 0 || bytes[0] != NAMED) {
            return json.get().read(bytes, 0, subtypes.type);
        }
        int end = 1;
        while (end < bytes.length && bytes[end] != '\n') {
            end++;
        }
        Class<?> subtype = subtypes.named(new String(bytes, 1, end - 1, StandardCharsets.UTF_8));
        return json.get().read(bytes, Math.min(end + 1, bytes.length), subtype);
    }
}
