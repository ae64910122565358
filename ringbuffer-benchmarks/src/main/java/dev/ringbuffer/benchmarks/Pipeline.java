package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.benchmarks.Shop.Order;
import dev.ringbuffer.spring.Rings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;
import org.springframework.context.ConfigurableApplicationContext;

/** From a caller to a listener. What counts is the events that reach the listener, whose work is the same for all. */
@State(Scope.Benchmark)
public class Pipeline {

    /** Reports what became of the events during an iteration. The first writer reports for all. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Received {
        private Pipeline pipeline;
        private boolean reports;
        private long deliveredBefore;
        private long rejectedBefore;
        private long id;

        @Setup(Level.Iteration)
        public void reset(Pipeline pipeline, ThreadParams thread) {
            this.pipeline = pipeline;
            reports = thread.getThreadIndex() == 0;
            deliveredBefore = pipeline.delivered();
            rejectedBefore = pipeline.rejected.getAsLong();
        }

        public long delivered() {
            return reports ? pipeline.delivered() - deliveredBefore : 0;
        }

        public long rejected() {
            return reports ? pipeline.rejected.getAsLong() - rejectedBefore : 0;
        }
    }

    /** The others are in {@link Comparison}. */
    @Param({"offer", "capture", "async", "disruptor-multi-lite-4k"})
    public String contender;

    private ConfigurableApplicationContext context;
    private Shop.Receiver receiver = new Shop.Receiver();
    private LongSupplier rejected = () -> 0;
    private Consumer<Order> writer;
    private final ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor();
    private Future<?> scraping;

    static boolean needsSpring(String contender) {
        return !contender.startsWith("disruptor") && !contender.startsWith("pool");
    }

    private boolean hasTwoReaders() {
        return contender.endsWith("-twice");
    }

    /** With two groups or handlers, the events that have reached both. */
    private long delivered() {
        return Math.min(receiver.count.sum(), hasTwoReaders() ? receiver.secondCount.sum() : Long.MAX_VALUE);
    }

    @Setup
    public void setUp() {
        if (!needsSpring(contender)) {
            writer = contender.startsWith("pool")
                    ? Pools.start(contender, receiver::on)
                    : Disruptors.start(
                                    contender,
                                    hasTwoReaders() ? List.of(receiver::on, receiver::onSecond) : List.of(receiver::on))
                            ::accept;
        } else if (contender.startsWith("async")) {
            start(
                    "ringbuffer.enabled=false",
                    "spring.task.execution.pool.core-size=" + (contender.equals("async") ? 8 : 1));
            writer = context::publishEvent;
        } else if (contender.equals("offer-journal") || hasTwoReaders()) {
            start(
                    "ringbuffer.rings.journal.journal.enabled=true",
                    "ringbuffer.rings.groups.journal.enabled=true",
                    "ringbuffer.rings.groups.capacity=" + (contender.contains("64k") ? 65_536 : 4096));
            writer = toRing();
        } else if (contender.equals("offer-keyed")) {
            start("ringbuffer.rings.orders.consumer.concurrency=2", "ringbuffer.rings.orders.consumer.order-by=key");
            writer = toRing();
        } else {
            start("ringbuffer.rings.orders.consumer.concurrency=" + (contender.equals("offer-competing") ? 2 : 1));
            writer = toRing();
        }
        Events.tenure();
    }

    private void start(String... properties) {
        context = Shop.start(contender.startsWith("web"), properties);
        receiver = context.getBean(Shop.Receiver.class);
        if (contender.startsWith("web")) {
            prepareScraping();
        }
    }

    private Consumer<Order> toRing() {
        String name = switch (contender) {
            case "offer-list" -> "batches";
            case "offer-single" -> "single";
            case "offer-journal" -> "journal";
            case "offer-twice", "offer-64k-twice" -> "groups";
            default -> "orders";
        };
        Ring<Order> ring = context.getBean(Rings.class).get(name, Order.class);
        Shop.Orders orders = context.getBean(Shop.Orders.class);
        rejected = () -> ring.stats().rejected();
        return switch (contender) {
            case "offer",
                    "offer-list",
                    "offer-single",
                    "offer-competing",
                    "offer-keyed",
                    "offer-journal",
                    "offer-twice",
                    "offer-64k-twice",
                    "web",
                    "web-scraped" ->
                order -> {
                    if (!ring.offer(order)) {
                        Events.idle();
                    }
                };
            case "capture" -> orders::place;
            case "capture-spel" -> orders::placeById;
            case "event" -> order -> context.publishEvent(new Shop.Placed(order.id()));
            default -> throw new IllegalArgumentException(contender);
        };
    }

    /** Both web contenders warm the server up, so that they differ only in the scraping while they are measured. */
    private void prepareScraping() {
        HttpClient client = HttpClient.newHttpClient();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:"
                        + context.getEnvironment().getProperty("local.server.port") + "/actuator/ringbuffers"))
                .build();
        Runnable scrape = () -> {
            if (client.sendAsync(request, HttpResponse.BodyHandlers.discarding())
                            .join()
                            .statusCode()
                    != 200) {
                throw new IllegalStateException("The endpoint failed");
            }
        };
        IntStream.range(0, 500).forEach(i -> scrape.run());
        if (contender.equals("web-scraped")) {
            scraping = scraper.scheduleAtFixedRate(scrape, 0, 100, TimeUnit.MILLISECONDS);
        }
    }

    @TearDown
    public void tearDown() throws Exception {
        if (scraping != null && scraping.isDone()) {
            scraping.get(); // it ends only by failing
        }
        scraper.shutdownNow();
        if (context != null) {
            context.close();
        }
    }

    @Benchmark
    public void run(Received received) {
        writer.accept(new Order(received.id++));
    }
}
