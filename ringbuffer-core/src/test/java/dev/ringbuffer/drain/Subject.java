package dev.ringbuffer.drain;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.Ring;
import dev.ringbuffer.Variant;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.records.Design;
import dev.ringbuffer.records.RecordRing;
import dev.ringbuffer.request.RequestRing;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** A fresh ring of some kind, to which a test writes numbers. */
record Subject(NamedRing ring, boolean carriesContext, IntConsumer writer) {

    /** The context: set by the writer around each write. */
    static final ThreadLocal<String> USER = new ThreadLocal<>();

    private static final int CAPACITY = 64;

    /** Every algorithm and write path, each with and without the hook for context. */
    static Stream<Named<Supplier<Subject>>> all() {
        List<Named<Supplier<Subject>>> all = new ArrayList<>();
        for (boolean hooked : List.of(false, true)) {
            String with = hooked ? " with context" : "";
            Variant.withoutContext()
                    .forEach(variant -> all.add(Named.of(variant + with, () -> objects(variant, hooked))));
            Stream.of(Design.values())
                    .forEach(design -> all.add(Named.of(design + with, () -> records(design, hooked))));
            all.add(Named.of("REQUESTS" + with, () -> requests(hooked)));
        }
        return all.stream();
    }

    private static Subject objects(Variant variant, boolean hooked) {
        Ring<Integer> ring = variant.ring(CAPACITY);
        return of(ring, hooked, hooked, ring::offer);
    }

    private static Subject records(Design design, boolean hooked) {
        RecordRing ring = design.ring();
        return of(
                ring,
                hooked,
                false,
                number -> ring.write(ByteBuffer.allocate(4).putInt(number).array()));
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static Subject requests(boolean hooked) {
        RequestRing<Integer, Object> ring =
                RequestRing.<Integer, Object>builder("test").capacity(CAPACITY).build();
        return of(ring, hooked, hooked, ring::request);
    }

    private static Subject of(NamedRing ring, boolean hooked, boolean carries, IntConsumer writer) {
        if (hooked) {
            ((AbstractRing) ring).carry(() -> {
                String writers = USER.get();
                return () -> {
                    USER.set(writers);
                    return USER::remove;
                };
            });
        }
        return new Subject(ring, carries, writer);
    }

    /** Writes the numbers from {@code from} up to, and without, {@code to}. */
    void write(int from, int to) {
        for (int number = from; number < to; number++) {
            USER.set("user " + number);
            writer.accept(number);
        }
        USER.remove();
    }

    /** A source whose feed has {@code before} see the arguments of each call of one method. */
    static Source spyOn(Source source, String name, Consumer<Object[]> before) {
        Feed feed = source.feed();
        return () -> (Feed) Proxy.newProxyInstance(
                Feed.class.getClassLoader(), new Class<?>[] {Feed.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals(name)) {
                        before.accept(arguments);
                    }
                    return method.invoke(feed, arguments);
                });
    }

    /** Fails on an envelope, which no listener or handler may ever see. */
    static int numberOf(Object event) {
        return event instanceof byte[] record ? ByteBuffer.wrap(record).getInt() : (Integer) event;
    }

    static List<Integer> numbersOf(Object events) {
        return ((List<?>) events).stream().map(Subject::numberOf).toList();
    }
}
