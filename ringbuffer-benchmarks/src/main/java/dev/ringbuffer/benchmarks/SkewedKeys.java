package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.benchmarks.Shop.Order;
import dev.ringbuffer.spring.Rings;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.springframework.context.ConfigurableApplicationContext;

/** Order by key where calls block: a burst over 1,024 keys, on 16 loops and on 16 single-thread pools chosen by hash. */
final class SkewedKeys {

    private static final int KEYS = 1024;
    private static final int THREADS = 16;
    private static final int EVENTS = 4000;
    private static final int ROUNDS = 5;
    private static final long WORK_NANOS = 1_000_000;

    private final Semaphore done = new Semaphore(0);

    private SkewedKeys() {}

    static String measure() {
        return new SkewedKeys().table();
    }

    private String table() {
        StringBuilder table = new StringBuilder(
                "| Zipf exponent | hottest key's share | ours, events/s | pools by hash, events/s | ratio | spread |\n"
                        + "|--:|--:|--:|--:|--:|--:|\n");
        try (ConfigurableApplicationContext context = Shop.start(
                false,
                "ringbuffer.rings.orders.consumer.concurrency=" + THREADS,
                "ringbuffer.rings.orders.consumer.order-by=key")) {
            context.getBean(Shop.Receiver.class).action = this::work;
            Ring<Order> ring = context.getBean(Rings.class).get("orders", Order.class);
            Consumer<Order> pools = Pools.byHash("pool-array", THREADS, this::work);
            for (double exponent : new double[] {0, 0.8, 1.2}) {
                table.append(row(exponent, ring::offer, pools)); // the burst fits into either
            }
        }
        return table.toString();
    }

    private void work(Object order) {
        for (long end = System.nanoTime() + WORK_NANOS, left = WORK_NANOS; left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        done.release();
    }

    /** Round 0 warms up. */
    private String row(double exponent, Consumer<Order> ring, Consumer<Order> pools) {
        double[] upTo = IntStream.rangeClosed(1, KEYS)
                .mapToDouble(rank -> Math.pow(rank, -exponent))
                .toArray();
        Arrays.parallelPrefix(upTo, Double::sum);
        double[] ours = new double[ROUNDS];
        double[] theirs = new double[ROUNDS];
        for (int round = 0; round <= ROUNDS; round++) {
            int[] keys = new Random(round)
                    .doubles(EVENTS, 0, upTo[KEYS - 1])
                    .mapToInt(dice -> Arrays.binarySearch(upTo, dice))
                    .map(found -> found < 0 ? ~found : found)
                    .toArray();
            ours[Math.max(0, round - 1)] = rate(keys, ring);
            theirs[Math.max(0, round - 1)] = rate(keys, pools);
        }
        var ratios = IntStream.range(0, ROUNDS)
                .mapToDouble(round -> ours[round] / theirs[round])
                .summaryStatistics();
        return String.format(
                Locale.ROOT,
                "| %.1f | %.1f%% | %,.0f | %,.0f | **%.2f** | %.2f–%.2f |\n",
                exponent,
                100 * upTo[0] / upTo[KEYS - 1],
                Row.median(ours),
                Row.median(theirs),
                Row.median(ours) / Row.median(theirs),
                ratios.getMin(),
                ratios.getMax());
    }

    private double rate(int[] keys, Consumer<Order> contender) {
        long start = System.nanoTime();
        IntStream.of(keys).forEach(key -> contender.accept(new Order(key)));
        done.acquireUninterruptibly(keys.length);
        return keys.length * 1e9 / (System.nanoTime() - start);
    }
}
