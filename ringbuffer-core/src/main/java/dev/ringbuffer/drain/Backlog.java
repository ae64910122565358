package dev.ringbuffer.drain;

import java.time.Duration;

/**
 * What a ring's loops have yet to get done. Replays are counted on the side: an event's first fate stands.
 *
 * @param oldestAge how long ago the oldest unfinished event was written, or handed over for replay; zero if there is none
 * @param retrying calls that have failed, and are being tried again
 * @param replaying events that were handed over for replay, and are not finished
 * @param replayed replays that are finished, whether the listener handled the event or gave up again
 * @param replayFailures those of them on which it gave up again
 */
public record Backlog(Duration oldestAge, int retrying, int replaying, long replayed, long replayFailures) {}
