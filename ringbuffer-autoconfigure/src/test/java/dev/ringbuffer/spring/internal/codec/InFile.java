package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.rings;

import dev.ringbuffer.internal.file.JournalFile;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import dev.ringbuffer.spring.internal.json.RingJson;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** Applications whose ring {@code orders} is in a file. */
abstract class InFile {

    @TempDir
    Path directory;

    /** What the core has warned of. Only a whole application passes that on to its own log. */
    final List<String> warnings = new CopyOnWriteArrayList<>();

    private final Logger core = Logger.getLogger(JournalFile.class.getName());

    @BeforeEach
    void listen() {
        core.setFilter(line -> line.getLevel().equals(Level.WARNING) && !warnings.add(line.getMessage()));
    }

    @AfterEach
    void stopListening() {
        core.setFilter(null);
    }

    /** Rings without a directory of their own get that one only if they are journals. */
    ApplicationContextRunner orders(Class<?> type, String... properties) {
        return rings("orders.type=" + type.getName(), "orders.journal.directory=" + directory)
                .withPropertyValues(
                        "ringbuffer.defaults.journal.directory=" + directory, "ringbuffer.defaults.journal.size=16KB")
                .withPropertyValues(Stream.of(properties)
                        .map(property -> "ringbuffer.rings." + property)
                        .toArray(String[]::new));
    }

    static class Shop {
        final List<String> saved = new CopyOnWriteArrayList<>();
        volatile Predicate<String> fails = order -> false;

        @RingListener(value = "orders", group = "db")
        void save(String order) {
            if (fails.test(order)) {
                throw new IllegalStateException("no " + order);
            }
            saved.add(order);
        }
    }

    ApplicationContextRunner shop(Predicate<String> fails, String... properties) {
        Shop shop = new Shop();
        shop.fails = fails;
        return orders(String.class, properties)
                .withPropertyValues(
                        "ringbuffer.defaults.consumer.shutdown-timeout=50ms",
                        "ringbuffer.defaults.consumer.backoff=1ms")
                .withBean("shop", Shop.class, () -> shop);
    }

    ApplicationContextRunner withLetters(Predicate<String> fails, String... properties) {
        return shop(fails, properties)
                .withPropertyValues(
                        "ringbuffer.rings.orders.consumer.dead-letter=failed",
                        "ringbuffer.rings.failed.journal.enabled=true");
    }

    static List<FailedEvent> letters(ApplicationContext context) {
        return context.getBean(Rings.class).get("failed", FailedEvent.class).snapshot();
    }

    static List<String> saved(ApplicationContext context) {
        flush(context);
        return context.getBean(Shop.class).saved;
    }

    static Map<String, ?> json(ApplicationContext context, String ring) {
        return RingJson.of(context.getBean(RingRegistry.class).get(ring));
    }
}
