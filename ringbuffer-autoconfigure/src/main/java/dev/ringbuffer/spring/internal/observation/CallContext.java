package dev.ringbuffer.spring.internal.observation;

import io.micrometer.observation.Observation;
import java.util.LinkedHashSet;
import java.util.Set;

/** The context of the observation of one try of a listener's call. */
final class CallContext extends Observation.Context {

    final boolean batched;

    /** The traces of the events' writers, each once. */
    final Set<Object> writers = new LinkedHashSet<>();

    CallContext(boolean batched) {
        this.batched = batched;
    }
}
