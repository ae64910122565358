package dev.ringbuffer.journal;

/** The error of an event in a file that could not be decoded. Its dead letter has the stored bytes as its event. */
public final class DecodingException extends RuntimeException {

    /** Its message is that of the cause, with the cause's class. */
    public DecodingException(Throwable cause) {
        super(cause);
    }
}
