package dev.ringbuffer.spring.internal.stream;

import java.nio.charset.StandardCharsets;
import java.time.Duration;

/** One open stream, as its {@link Broadcast} serves it. */
final class Client {

    final Outlet outlet;

    private final Position position;
    private final long heartbeatNanos;
    private long heartbeatDue;

    Client(Position position, Outlet outlet, Duration heartbeat) {
        this.position = position;
        this.outlet = outlet;
        this.heartbeatNanos = heartbeat.toNanos();
        this.heartbeatDue = System.nanoTime() + heartbeatNanos;
    }

    /**
     * Sends one portion if the client can take it, and returns whether another should follow at once.
     *
     * @param end the journal's end as the round began
     * @param last whether the journal is closed, so that nothing comes after that
     */
    boolean serve(String end, boolean last, long now, Encoder encoder) {
        if (!outlet.isReady()) {
            heartbeatDue = now + heartbeatNanos;
            return false;
        }
        StringBuilder frames = new StringBuilder();
        boolean more = !position.isAt(end) && position.advance(frames, encoder);
        if (frames.isEmpty() && now - heartbeatDue >= 0) {
            position.catchUp(frames);
            frames.append(Frames.HEARTBEAT);
        }
        if (!frames.isEmpty()) {
            outlet.send(frames.toString().getBytes(StandardCharsets.UTF_8));
            heartbeatDue = now + heartbeatNanos;
        }
        if (last && position.isAt(end) && outlet.isReady()) {
            outlet.end();
        }
        return more;
    }

    long nanosToNextTurn(long now) {
        return Math.min(heartbeatDue - now, outlet.nanosToRetry(now));
    }
}
