package dev.ringbuffer.benchmarks;

import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** What a killed process leaves in a journal's file. The events have 64 bytes, and are numbered from 0. */
enum Backlog {
    SMALL("full backlog", 64),
    LARGE("full backlog", 640),
    SHORT("backlog of 1,000", 640),
    FINISHED("full, all finished", 640),
    DAMAGED("full backlog, one damaged byte", 640);

    /** More than fit in any of the sizes. */
    private static final int CAPACITY = 1 << 23;

    // From docs/file-format.md.
    private static final int HEADER = 8192;
    private static final int PREFIX = 32;

    private static final Codec<byte[]> AS_IT_IS = new Codec<>() {
        @Override
        public byte[] encode(byte[] event) {
            return event;
        }

        @Override
        public byte[] decode(byte[] bytes) {
            return bytes;
        }
    };

    final String title;
    final int megabytes;

    Backlog(String title, int megabytes) {
        this.title = title;
        this.megabytes = megabytes;
    }

    Journal.Builder<byte[]> journal(Path directory) {
        return Journal.<byte[]>builder("backlog")
                .directory(directory, AS_IT_IS)
                .size((long) megabytes << 20)
                .capacity(CAPACITY);
    }

    /** Whether a restart must deliver this event, of so many that were written. */
    boolean delivers(long id, long written) {
        return this != FINISHED && !(this == DAMAGED && id == written / 2);
    }

    private long write(Path directory) throws IOException {
        Journal<byte[]> journal = journal(directory).build();
        long limit = this == SHORT ? 1000 : CAPACITY;
        long written = 0;
        while (written < limit && journal.offer(Payloads.bytes(written))) {
            written++;
        }
        if (this == FINISHED) {
            while (journal.size() > 0) {
                journal.drain(event -> {}, Events.BATCH);
            }
        } else if (this == DAMAGED) {
            damage(directory.resolve("backlog.journal"), written / 2);
        }
        return written;
    }

    private static void damage(Path path, long id) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.seek(HEADER + id * (PREFIX + Payloads.LENGTH) + PREFIX + Payloads.LENGTH / 2);
            file.write(0xFF); // the middle of an event is zeros
        }
    }

    /** Writes the file, prints the number of events, and halts. Arguments: the backlog and the directory. */
    public static void main(String[] args) throws IOException {
        System.out.println(valueOf(args[0]).write(Path.of(args[1])));
        Runtime.getRuntime().halt(0);
    }
}
