package dev.ringbuffer.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/**
 * Chronicle Queue, from appenders to a tailer on a thread of its own. It never syncs. A form is named
 * {@code chronicle-bytes} or {@code chronicle-json}, and then any of these:
 *
 * <ul>
 *   <li>{@code -document}: {@code writingDocument} and {@code readingDocument}, in place of {@code writeBytes} and
 *       {@code readBytes} with a reused buffer
 *   <li>{@code -shared}: one appender under a lock, in place of one for each writer
 *   <li>{@code -buffered}: double buffering, for a writer that finds the queue locked
 *   <li>{@code -1g}: blocks of 1 GB, in place of 64 MB
 *   <li>{@code -sparse}: the roll cycle that indexes the fewest events
 *   <li>{@code -pretouch}: a thread that touches the pages ahead of the writers
 * </ul>
 */
final class Chronicles implements FileQueue {

    /** What its JVM needs. */
    static final List<String> JVM = Stream.concat(
                    Stream.of(
                            "-Dchronicle.analytics.disable=true",
                            "-Dchronicle.announcer.disable=true",
                            "-Djvm.resource.tracing=false",
                            "-Ddisable.single.threaded.check=true"),
                    Stream.of(
                                    "java.lang",
                                    "java.lang.reflect",
                                    "java.io",
                                    "java.util",
                                    "sun.nio.ch",
                                    "jdk.internal.ref")
                            .map(name -> "--add-opens=java.base/" + name + "=ALL-UNNAMED"))
            .toList();

    private static final int LONGEST = 256;

    private final Arrivals arrivals = new Arrivals();
    private final ObjectWriter encoder = JsonMapper.shared().writerFor(Payloads.Payment.class);
    private final ObjectReader decoder = JsonMapper.shared().readerFor(Payloads.Payment.class);
    private final List<CompletableFuture<Void>> threads = new ArrayList<>();
    private final boolean json;
    private final boolean documents;
    private final ChronicleQueue queue;
    private final Consumer<byte[]> shared;
    private volatile boolean closed;

    Chronicles(List<String> form, Path directory) {
        if (!Boolean.getBoolean("chronicle.analytics.disable")) {
            throw new IllegalStateException("Chronicle Queue needs a JVM with " + String.join(" ", JVM));
        }
        json = form.contains("json");
        documents = form.contains("document");
        queue = SingleChronicleQueueBuilder.binary(directory)
                .blockSize(form.contains("1g") ? 1 << 30 : 64 << 20)
                .rollCycle(form.contains("sparse") ? RollCycles.HUGE_DAILY_XSPARSE : RollCycles.FAST_DAILY)
                .doubleBuffer(form.contains("buffered"))
                .build();
        shared = form.contains("shared") ? locked(appender()) : null;
        start("tailer", this::tail);
        if (form.contains("pretouch")) {
            start("pretoucher", this::pretouch);
        }
    }

    /** The forms that may be the fastest for {@code bytes}, or for {@code json}, where Jackson takes most of the time. */
    static String[] fastForms(String payload, int writers) {
        List<String> forms = new ArrayList<>(List.of("1g", "document-1g"));
        if (payload.equals("bytes")) {
            forms.addAll(List.of("document-pretouch", "document-1g-sparse"));
        }
        if (writers > 1) {
            forms.add("document-shared-1g");
        }
        return forms.stream().map(form -> "chronicle-" + payload + "-" + form).toArray(String[]::new);
    }

    private void start(String name, Runnable work) {
        threads.add(CompletableFuture.runAsync(work, task -> new Thread(task, name).start()));
    }

    @Override
    public Writer writer() {
        Consumer<byte[]> appender = shared != null ? shared : appender();
        return event -> appender.accept(json ? encoder.writeValueAsBytes(event) : (byte[]) event);
    }

    private Consumer<byte[]> appender() {
        ExcerptAppender appender = queue.acquireAppender();
        if (documents) {
            return event -> {
                try (DocumentContext document = appender.writingDocument()) {
                    document.wire().bytes().write(event);
                }
            };
        }
        Bytes<?> buffer = Bytes.allocateDirect(LONGEST);
        return event -> appender.writeBytes(buffer.clear().write(event));
    }

    private static Consumer<byte[]> locked(Consumer<byte[]> appender) {
        Object lock = new Object();
        return event -> {
            synchronized (lock) {
                appender.accept(event);
            }
        };
    }

    private void tail() {
        Bytes<?> buffer = Bytes.allocateDirect(LONGEST);
        byte[] event = new byte[LONGEST];
        try (ExcerptTailer tailer = queue.createTailer()) {
            while (!closed) {
                int length = documents ? readDocument(tailer, event) : readBytes(tailer, buffer, event);
                if (length > 0) {
                    arrivals.add(json ? decoder.readValue(event, 0, length) : event);
                } else {
                    Events.idle();
                }
            }
        }
    }

    private static int readDocument(ExcerptTailer tailer, byte[] event) {
        try (DocumentContext document = tailer.readingDocument()) {
            return document.isPresent() ? document.wire().bytes().read(event) : 0;
        }
    }

    private static int readBytes(ExcerptTailer tailer, Bytes<?> buffer, byte[] event) {
        return tailer.readBytes(buffer.clear()) ? buffer.read(event) : 0;
    }

    private void pretouch() {
        ExcerptAppender appender = queue.acquireAppender();
        while (!closed) {
            appender.pretouch();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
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
        closed = true;
        threads.forEach(CompletableFuture::join);
        queue.close();
    }
}
