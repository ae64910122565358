package dev.ringbuffer.internal;

import java.util.List;

/** A ring without a public snapshot that can still show what is waiting in it, for the endpoint and for dumps. */
public interface Snapshots {

    /** Oldest first. Consumes nothing. */
    List<?> snapshot();
}
