package dev.ringbuffer.spring.internal.codec;

import static dev.ringbuffer.autoconfigure.Apps.flush;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.ringbuffer.journal.Entry;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingListener;
import dev.ringbuffer.spring.Rings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of format 1, which every release must open whole. They are never written anew, and they name the classes below.
 *
 * <p>{@code orders} has wrapped, in two lives, and its process was killed. Of its 100 events, the group {@code db} had
 * finished 90, {@code mail} 80, and the absent {@code audit} 10. Event 85 is a letter in {@code failed}.
 */
class ReleasedFileTest extends InFile {

    public static class Order {
        public int id;
        public String note;

        static Order of(int id) {
            Order order = id % 5 == 0 ? new Rush() : new Order();
            order.id = id;
            order.note = "é".repeat(id % 7);
            return order;
        }
    }

    public static class Rush extends Order {}

    static class Listeners {
        final List<Order> saved = new CopyOnWriteArrayList<>();
        final List<Order> mailed = new CopyOnWriteArrayList<>();

        @RingListener(value = "orders", group = "db")
        void save(Order order) {
            saved.add(order);
        }

        @RingListener(value = "orders", group = "mail")
        void mail(Order order) {
            mailed.add(order);
        }
    }

    private static void assertAre(List<Order> orders, IntStream ids) {
        assertThat(orders)
                .usingRecursiveComparison()
                .withStrictTypeChecking()
                .isEqualTo(new CopyOnWriteArrayList<>(ids.mapToObj(Order::of).toList()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"4KB", "8KB"})
    void opensWhole(String size) throws IOException {
        for (String name : List.of("orders.journal", "failed.journal")) {
            try (InputStream file = getClass().getResourceAsStream("/format-1/" + name)) {
                Files.copy(file, directory.resolve(name));
            }
        }

        orders(Order.class, "orders.consumer.dead-letter=failed", "failed.journal.enabled=true")
                .withPropertyValues("ringbuffer.defaults.journal.size=" + size)
                .withBean("listeners", Listeners.class)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Listeners listeners = context.getBean(Listeners.class);
                    flush(context);
                    assertAre(listeners.mailed, IntStream.range(80, 100));
                    assertThat(rings.journal("orders", Order.class)
                                    .read("3qzxyy5fg67e0-1y", 1)
                                    .entries())
                            .extracting(Entry::id, entry -> entry.event().id)
                            .containsExactly(tuple("3qzxyy5fg67e0-1z", 70));
                    assertThat(rings.get("failed", FailedEvent.class).snapshot())
                            .extracting(letter -> letter.error().toString())
                            .containsExactly("java.io.IOException: down");

                    assertThat(rings.replay("failed", 1)).isOne();
                    flush(context);
                    assertAre(listeners.saved, IntStream.concat(IntStream.range(90, 100), IntStream.of(85)));
                    assertThat(rings.stats("orders").lost()).isZero();
                });
        assertThat(warnings).singleElement().asString().contains("group 'audit', which is 90 events behind");
    }
}
