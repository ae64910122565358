package dev.ringbuffer.drain;

import static dev.ringbuffer.Support.join;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Ring;
import dev.ringbuffer.Support;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Listeners that pass events on through tasks, for which they wait. */
class AsyncChainTest extends DrainerFixture {

    private final ExecutorService pool = Executors.newFixedThreadPool(2);

    @AfterEach
    void endPool() {
        Drainer.stop(drainers);
        pool.shutdown();
    }

    private Listener passingOn(Consumer<Integer> write) {
        return single(event ->
                CompletableFuture.runAsync(() -> write.accept(event), pool).join());
    }

    /** Every ring but the first is empty when the wait begins, and the last listener is the slowest. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChainFinishesWhileAnOutsiderKeepsWritingToItsEnd(boolean shutdown) throws Exception {
        Ring<Integer> last = Ring.<Integer>builder("last").capacity(1 << 16).build();
        Ring<Integer> second = ring();
        Ring<Integer> third = ring();
        CountDownLatch outsiderSeen = new CountDownLatch(1);
        start(last, single(event -> {
            if (event < 0) {
                outsiderSeen.countDown();
            } else {
                IntStream.range(0, 200).forEach(turn -> Support.giveWay());
                seen.add(event);
            }
        }));
        start(third, passingOn(last::offer));
        start(second, single(third::offer));
        start(ring, passingOn(event -> {
            gate.join();
            second.offer(event);
        }));
        offer(50);
        AtomicBoolean over = new AtomicBoolean();
        Future<?> outsider = Support.spawn(() -> {
            while (!over.get()) {
                if (last.size() == 0) {
                    last.offer(-1);
                }
                Support.giveWay();
            }
        });
        outsiderSeen.await();
        Future<?> wait = Support.spawnUntilParked(() -> {
            if (shutdown) {
                Drainer.stop(drainers);
            } else {
                flush();
            }
            assertThat(seen).hasSize(50);
        });
        gate.complete(null);
        try {
            wait.get(20, TimeUnit.SECONDS);
        } finally {
            over.set(true);
            join(List.of(outsider));
        }
    }

    @Test
    void aCycleFinishes() {
        start(ring, passingOn(event -> {
            seen.add(event);
            if (event > 0) {
                ring.offer(event - 1);
            }
        }));
        ring.offer(20);
        flush();
        assertThat(seen).hasSize(21);
    }

    @Test
    void theStepsOfAShutdownShareOneTimeout() {
        shutdownTimeout = Duration.ofDays(1);
        offer(2);
        Drainer drainer = start(ring, new Listener("l", Integer.class, false, event -> gate.get()));
        Drainer.stop(drainers, drainers, Duration.ofDays(1));
        assertThat(drainer.stats().failed()).isEqualTo(2);
    }

    /** No write comes while all listeners are idle, and nothing overflows, so nothing shows that it is no cycle. */
    @Test
    void aWriterThatKeepsPaceWithTheListenerDoesNotKeepAFlushGoing() {
        AtomicBoolean over = new AtomicBoolean();
        start(ring, passingOn(event -> {
            if (!over.get()) {
                ring.offer(event);
            }
        }));
        offer(1);
        assertThat(Drainer.flush(drainers, Duration.ofDays(1))).isTrue();
        over.set(true);
    }
}
