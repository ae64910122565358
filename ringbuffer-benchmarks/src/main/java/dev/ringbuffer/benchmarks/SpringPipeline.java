package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.benchmarks.Shop.Order;
import dev.ringbuffer.spring.Rings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.context.ConfigurableApplicationContext;

/** From a caller to a listener, in a running application. What counts is the calls of the listener. */
@State(Scope.Benchmark)
public class SpringPipeline {

    /** Reports what the listener got during an iteration. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Received {
        private LongAdder count;
        private long before;
        private long id;

        @Setup(Level.Iteration)
        public void reset(SpringPipeline pipeline) {
            count = pipeline.context.getBean(Shop.Receiver.class).count;
            before = count.sum();
        }

        public long delivered() {
            return count.sum() - before;
        }
    }

    @Param({
        "offer",
        "offer-web",
        "offer-scraped",
        "capture",
        "capture-spel",
        "disruptor-4k",
        "disruptor-64k",
        "async",
        "async-1-thread"
    })
    public String contender;

    private ConfigurableApplicationContext context;
    private Consumer<Order> writer;
    private final ScheduledExecutorService scraper = Executors.newSingleThreadScheduledExecutor();
    private Future<?> scraping;

    @Setup
    public void setUp() {
        context = Shop.start(
                contender.startsWith("offer-"),
                "spring.task.execution.pool.core-size=" + (contender.equals("async-1-thread") ? 1 : 8));
        Shop.Orders orders = context.getBean(Shop.Orders.class);
        Shop.Receiver receiver = context.getBean(Shop.Receiver.class);
        Ring<Order> ring = context.getBean(Rings.class).get("orders", Order.class);
        writer = switch (contender) {
            case "offer", "offer-web", "offer-scraped" ->
                order -> {
                    if (!ring.offer(order)) {
                        Events.idle();
                    }
                };
            case "capture" -> orders::place;
            case "capture-spel" -> orders::placeById;
            case "disruptor-4k" -> Disruptors.start(1 << 12, receiver::on)::accept;
            case "disruptor-64k" -> Disruptors.start(1 << 16, receiver::on)::accept;
            case "async", "async-1-thread" -> context::publishEvent;
            default -> throw new IllegalArgumentException(contender);
        };
        if (contender.startsWith("offer-")) {
            prepareScraping();
        }
        Events.tenure();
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
        if (contender.equals("offer-scraped")) {
            scraping = scraper.scheduleAtFixedRate(scrape, 0, 100, TimeUnit.MILLISECONDS);
        }
    }

    @TearDown
    public void tearDown() throws Exception {
        if (scraping != null && scraping.isDone()) {
            scraping.get(); // it ends only by failing
        }
        scraper.shutdownNow();
        context.close();
    }

    @Benchmark
    public void run(Received received) {
        writer.accept(new Order(received.id++));
    }
}
