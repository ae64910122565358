package dev.ringbuffer.internal.feed;

/** Takes the place of a stored event that could not be decoded. No listener gets it, and it fails at once. */
public final class Unreadable {

    private final byte[] bytes;
    private final Throwable error;

    public Unreadable(byte[] bytes, Throwable error) {
        this.bytes = bytes;
        this.error = error;
    }

    /** What its dead letter has. */
    public byte[] bytes() {
        return bytes;
    }

    public Throwable error() {
        return error;
    }
}
