package dev.ringbuffer.spring.internal.observation;

import dev.ringbuffer.internal.feed.Context;

/**
 * What an event carries on an observed ring.
 *
 * @param rest what else it carries
 * @param trace its writer's {@code TraceContext}, a class that need not be there
 */
record Traced(Context rest, Object trace) implements Context {

    @Override
    public AutoCloseable enter() {
        return rest.enter();
    }
}
