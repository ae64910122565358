package dev.ringbuffer.spring.internal.codec;

import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.DecodingException;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.StoredError;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link FailedEvent}: five texts, and then its event as its own ring stores it. The texts are the ring, the listener,
 * the error's class, its message, and the ring whose codec wrote the event, which is absent if that could not decode it.
 * Each is a big-endian length of four bytes, -1 if absent, and so much UTF-8.
 */
final class LetterCodec implements Codec<Object> {

    /** A message may quote a whole batch, and must not make its letter too large. */
    private static final int MAX_MESSAGE = 2000;

    private static final String UNDECODED = DecodingException.class.getName();

    private final Function<String, @Nullable ManagedRing> rings;
    private final Function<ManagedRing, Codec<Object>> codecs;

    LetterCodec(Function<String, @Nullable ManagedRing> rings, Function<ManagedRing, Codec<Object>> codecs) {
        this.rings = rings;
        this.codecs = codecs;
    }

    @Override
    public byte[] encode(Object event) {
        FailedEvent letter = (FailedEvent) event;
        boolean undecoded = letter.event() instanceof byte[]
                && StoredError.classNameOf(letter.error()).equals(UNDECODED);
        ManagedRing source = undecoded ? null : sourceOf(letter.ring());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        put(bytes, letter.ring());
        put(bytes, letter.listener());
        put(bytes, StoredError.classNameOf(letter.error()));
        put(bytes, messageOf(letter.error()));
        put(bytes, source == null ? null : source.modelName());
        bytes.writeBytes(
                source == null ? (byte[]) letter.event() : codecs.apply(source).encode(letter.event()));
        return bytes.toByteArray();
    }

    private ManagedRing sourceOf(String name) {
        ManagedRing ring = rings.apply(name);
        if (ring == null || (ring.file().isEmpty() && ring.type() == Object.class)) {
            throw new IllegalArgumentException("The letter's ring does not exist, or has no type");
        }
        return ring;
    }

    private static @Nullable String messageOf(Throwable error) {
        try {
            String message = error.getMessage();
            return message == null || message.length() <= MAX_MESSAGE
                    ? message
                    : message.substring(0, MAX_MESSAGE) + "...";
        } catch (RuntimeException e) {
            return null;
        }
    }

    private static void put(ByteArrayOutputStream bytes, @Nullable String text) {
        byte[] encoded = Objects.requireNonNullElse(text, "").getBytes(StandardCharsets.UTF_8);
        bytes.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(text == null ? -1 : encoded.length)
                .array());
        bytes.writeBytes(encoded);
    }

    @Override
    public Object decode(byte[] bytes) {
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        String ring = Objects.requireNonNull(text(rest));
        String listener = Objects.requireNonNull(text(rest));
        StoredError error = new StoredError(Objects.requireNonNull(text(rest)), text(rest));
        String writer = text(rest);
        byte[] event = Arrays.copyOfRange(bytes, rest.position(), bytes.length);
        try {
            boolean isLost = writer == null && event.length == 0; // to damage
            Object decoded = isLost
                    ? event
                    : codecs.apply(sourceOf(writer == null ? ring : writer)).decode(event);
            return new FailedEvent(ring, listener, decoded, error);
        } catch (RuntimeException | LinkageError | StackOverflowError e) { // it can still be seen, and skipped
            return new FailedEvent(
                    ring,
                    listener,
                    event,
                    writer == null ? error : new StoredError(UNDECODED, e + ". It had failed with " + error));
        }
    }

    private static @Nullable String text(ByteBuffer rest) {
        int length = rest.getInt();
        if (length < 0) {
            return null;
        }
        String text = StandardCharsets.UTF_8
                .decode(rest.slice(rest.position(), length))
                .toString();
        rest.position(rest.position() + length);
        return text;
    }
}
