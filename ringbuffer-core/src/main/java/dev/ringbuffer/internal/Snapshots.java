package dev.ringbuffer.internal;

import java.util.List;

/** A ring of objects that can show what is waiting in it, for the endpoint and for dumps. */
public interface Snapshots {

    /** The newest {@code limit} events, oldest first. Consumes nothing, and costs what it returns. */
    List<?> newest(int limit);
}
