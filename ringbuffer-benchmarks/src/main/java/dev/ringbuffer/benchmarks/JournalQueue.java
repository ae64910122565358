package dev.ringbuffer.benchmarks;

import dev.ringbuffer.Ring;
import dev.ringbuffer.spring.Rings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Our journal in a file, with a {@code @RingListener}: {@code file-bytes}, {@code file-json} or
 * {@code file-bytes-always}. A writer repeats a rejected {@code offer}; with {@code -put} in the name, it calls that.
 */
final class JournalQueue implements FileQueue {

    /** More than fit in the default size. */
    private static final int CAPACITY = 1 << 20;

    private final Arrivals arrivals;
    private final ConfigurableApplicationContext context;
    private final Writer writer;

    JournalQueue(List<String> form, Path directory) {
        Class<?> type = form.contains("json") ? Payloads.Payment.class : byte[].class;
        List<String> properties = new ArrayList<>(List.of(
                "ringbuffer.rings.file.type=" + type.getTypeName(),
                "ringbuffer.rings.file.capacity=" + CAPACITY,
                "ringbuffer.rings.file.journal.directory=" + directory));
        if (form.contains("always")) {
            properties.add("ringbuffer.rings.file.journal.sync=always");
        }
        context = Shop.start(false, properties.toArray(String[]::new));
        arrivals = context.getBean(Shop.FileListener.class).arrivals;
        writer = writerOf(type, form.contains("put"));
    }

    private <E> Writer writerOf(Class<E> type, boolean puts) {
        Ring<E> ring = context.getBean(Rings.class).get("file", type);
        if (puts) {
            return event -> ring.put(type.cast(event));
        }
        return event -> {
            while (!ring.offer(type.cast(event))) {
                Events.idle();
            }
        };
    }

    @Override
    public Writer writer() {
        return writer;
    }

    @Override
    public long delivered() {
        return arrivals.count();
    }

    @Override
    public void verify(long count, long sum) throws InterruptedException {
        arrivals.expect(count, sum);
    }

    @Override
    public void close() {
        context.close();
    }
}
