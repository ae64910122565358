/**
 * The loops that carry events from a feed to listeners. Not for applications.
 *
 * <p>A {@code LoopGroup} owns the loops of one feed, and steers them through a {@code Control}. A {@code DrainLoop}
 * takes events, its {@code Delivery} shares them out among the {@code Lineup} of listeners, {@code Calls} makes and
 * repeats each call, and the loop's {@code Ledger} gives each event exactly one fate. {@code Replays} and {@code Ages}
 * serve an operator. {@code Flush} and {@code Shutdown} work across groups.
 *
 * <p>That is one {@code Dispatch}, the {@code Competition}. The other keeps order by key: each {@code KeyLoop} runs the
 * {@code Job}s that one {@code Scheduler} makes from the {@code Rounds} of the keys' {@code Lines}.
 */
@NullMarked
package dev.ringbuffer.internal.loop;

import org.jspecify.annotations.NullMarked;
