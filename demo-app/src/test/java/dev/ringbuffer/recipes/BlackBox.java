package dev.ringbuffer.recipes;

import dev.ringbuffer.Ring;
import java.time.Instant;
import java.util.List;
import org.springframework.stereotype.Component;

@Component
class BlackBox {

    record Step(Instant at, String what) {}

    /** The last steps before this start, oldest first. */
    final List<Step> beforeStart;

    private final Ring<Step> stepsRing;

    BlackBox(Ring<Step> stepsRing) {
        this.stepsRing = stepsRing;
        this.beforeStart = stepsRing.snapshot();
    }

    void note(String what) {
        stepsRing.offer(new Step(Instant.now(), what));
    }
}
