package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;

import dev.ringbuffer.Logged;
import dev.ringbuffer.MemoryDisk;
import dev.ringbuffer.Numbers;
import dev.ringbuffer.internal.Groups;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A directory, and journals in it that are closed after the test. */
abstract class FileFixture {

    static final int SMALL = 4096;

    /** Each record takes 40 bytes. */
    static final Numbers PLAIN = new Numbers(0);

    @TempDir(factory = MemoryDisk.class)
    Path directory;

    final Logged log = new Logged();

    private final List<Journal<?>> opened = new ArrayList<>();

    @AfterEach
    void closeAll() {
        opened.forEach(Journal::close);
        log.close();
    }

    <E> Journal<E> open(Journal.Builder<E> builder) {

        Journal<E> journal = builder.build();
        opened.add(journal);
        return journal;
    }

    Journal.Builder<Long> plain() {
        return PLAIN.journal(directory, SMALL);
    }

    byte[] image() throws IOException {
        return Files.readAllBytes(fileIn(directory));
    }

    /** As a new file, since journals that are closed may still have the old one mapped. */
    void restore(byte[] image) throws IOException {
        Files.deleteIfExists(fileIn(directory));
        Files.write(fileIn(directory), image);
    }

    /** Leaves the file as it is at this moment, as a kill would. */
    void kill(Journal<?> journal) throws IOException {
        byte[] image = image();
        journal.close();
        restore(image);
    }

    static Groups.Standing standing(Journal<?> journal, String group) {
        return ((Groups) journal).standingOf(group);
    }
}
