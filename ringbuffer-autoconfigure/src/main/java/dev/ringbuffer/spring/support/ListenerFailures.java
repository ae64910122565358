package dev.ringbuffer.spring.support;

import dev.ringbuffer.Ring;
import dev.ringbuffer.drain.FailureHandler;
import dev.ringbuffer.spring.FailedEvent;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends what a ring's listeners could not handle to its log and its dead-letter ring. */
record ListenerFailures(
        String ring,
        @Nullable String deadLetterRing,
        RingLog log,
        RingRegistry registry,
        Consumer<List<Object>> unfinished)
        implements FailureHandler {

    @Override
    @SuppressWarnings("unchecked")
    public boolean deadLetter(String listener, Object event, Throwable error) {
        boolean taken = deadLetterRing != null
                && ((Ring<Object>) registry.get(deadLetterRing).ring())
                        .offer(new FailedEvent(ring, listener, event, error));
        registry.gaveUp(); // only now, so that a dump of the dead-letter ring has this event
        return taken;
    }

    @Override
    public void abandoned(List<Object> events) {
        unfinished.accept(events);
    }

    @Override
    public void gaveUp(String listener, Throwable error) {
        log.gaveUp(listener, error);
    }

    @Override
    public void retrying(String listener, Throwable error) {
        log.retrying(listener, error);
    }

    @Override
    public void loopDied(Throwable error) {
        log.loopDied(error);
    }
}
