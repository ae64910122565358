package dev.ringbuffer.internal.file;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finish;
import static dev.ringbuffer.Numbers.finishAll;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Numbers.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Mode;
import dev.ringbuffer.Numbers;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.journal.Journal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * The target of {@code .ci/fuzz}. Its input is a list of edits to a real file. Random bytes would fail the first check
 * and reach nothing, so some edits forge cells and prefixes whose checks hold.
 */
public final class RecoveryFuzzer {

    private static final int SIZE = 4096;
    private static final int END = 120;
    private static final Numbers NUMBERS = new Numbers(100);
    private static final int[] CELLS = {
        Format.SETTINGS,
        Format.HEAD,
        Format.TAIL,
        Format.LIVES,
        Format.LIVES + 32,
        Format.LIVES + 64,
        Format.GROUPS,
        Format.GROUPS + 64,
        Format.GROUPS + 128
    };

    private static RecoveryFuzzer shared;

    private final Path directory;
    private final byte[] whole;

    RecoveryFuzzer(Path directory) throws IOException {
        this.directory = directory;
        for (long life = 0; life < 2; life++) {
            try (Journal<Long> journal = NUMBERS.journal(directory, SIZE).build()) {
                List<Feed> feeds = groups(journal, "a", "b");
                for (long number = life * END / 2; number < (life + 1) * END / 2; number++) {
                    write(journal, number, number + 1);
                    finish(feeds.get(0), number < END - 30 ? 1 : 0);
                    finish(feeds.get(1), number < END - 10 ? 1 : 0);
                }
            }
        }
        this.whole = Files.readAllBytes(fileIn(directory));
    }

    /** One run has the classes instrumented, which must not count against an input's time. */
    public static void fuzzerInitialize() throws IOException {
        Logger.getLogger("").getHandlers()[0].setLevel(Level.OFF);
        shared = new RecoveryFuzzer(Path.of(System.getProperty("fuzz.directory")));
        shared.check(new byte[] {1});
    }

    public static void fuzzerTestOneInput(byte[] edits) throws IOException {
        shared.check(edits);
    }

    /** Returns whether the journal started. Only a newer format, or too little room, may keep it from that. */
    boolean check(byte[] edits) throws IOException {
        ByteBuffer input = ByteBuffer.wrap(Arrays.copyOf(edits, edits.length + 64));
        int flags = input.get();
        ByteBuffer file = ByteBuffer.wrap(whole.clone()).order(ByteOrder.LITTLE_ENDIAN);
        Format format = Format.of(file, file);
        int length = whole.length;
        boolean forged = false;
        while (input.position() < edits.length) {
            forged |= List.of(3, 4, 5, 6).contains(input.get(input.position()) & 7);
            length = Math.min(length, edit(input, file, format));
        }
        byte[] image = new byte[length];
        file.get(0, image);
        Files.deleteIfExists(directory.resolve("j.journal.unreadable-1"));
        Files.delete(fileIn(directory));
        Files.write(fileIn(directory), image);

        Journal.Builder<Long> builder = NUMBERS.journal(directory, (flags & 1) == 0 ? SIZE : 3 * SIZE + 8)
                .mode((flags & 2) == 0 ? Mode.PRODUCER_CONSUMER : Mode.OVERWRITE)
                .capacity((flags & 4) == 0 ? 4096 : 40);
        try (Journal<Long> journal = builder.build()) {
            drain(journal);
        } catch (FileRefusal e) {
            assertThat(e.problem()).containsPattern("later release|unfinished events");
            assertThat(Files.readAllBytes(fileIn(directory))).isEqualTo(image);
            return false;
        }
        try (Journal<Long> journal = builder.build()) {
            List<List<Long>> left =
                    groups(journal, "a", "b").stream().map(Numbers::finishAll).toList();
            // A forged tail can make old records claim the new one's room, which is then counted.
            boolean counted = forged && ((Stored) journal).damaged() == 1;
            assertThat(left).containsExactly(List.of(), counted ? List.of() : List.of((long) END));
        }
        return true;
    }

    private static void drain(Journal<Long> journal) {
        List<Feed> feeds = groups(journal, "a", "b");
        assertThat(journal.read(null, 4096).entries()).noneMatch(entry -> entry.event() == Numbers.WRONG);
        for (Feed feed : feeds) {
            assertThat(finishAll(feed)).allMatch(event -> event >= 0 && event < END);
        }
        assertThat(journal.size()).isZero();
        assertThat(journal.stats().consumed()).isNotNegative();
        write(journal, END, END + 1);
        assertThat(finishAll(feeds.get(0))).containsExactly((long) END);
    }

    /** Returns the length to cut the file to. */
    private static int edit(ByteBuffer input, ByteBuffer file, Format format) {
        int kind = input.get() & 7;
        int at = Short.toUnsignedInt(input.getShort()) % file.capacity();
        int run = Math.min(Byte.toUnsignedInt(input.get()) * 8, file.capacity() - at);
        switch (kind) {
            case 0 -> file.put(at, input.get());
            case 1 -> file.put(at, new byte[run]);
            case 2 -> file.put(at, file, Short.toUnsignedInt(input.getShort()) % (file.capacity() - run + 1), run);
            case 3, 4 -> {
                int cell = CELLS[at % CELLS.length];
                format.putCell(
                        file,
                        cell,
                        near(file.getLong(cell), input),
                        near(file.getLong(cell + 8), input),
                        near(file.getLong(cell + 16), input));
            }
            case 5 -> forgePrefix(input, file, format, at);
            case 6 -> new Format((int) near(SIZE, input), format.salt()).putIdentity(file);
            default -> {
                return at;
            }
        }
        return file.capacity();
    }

    /** Of the first record from there on. It keeps its event, which so stays a right one unless the length changes. */
    private static void forgePrefix(ByteBuffer input, ByteBuffer file, Format format, int from) {
        for (int at = Format.RECORDS + (from % SIZE & -8); at <= file.capacity() - Format.PREFIX; at += 8) {
            int length = format.lengthAt(file, at, Format.positionAt(file, at));
            if (length != Format.NO_RECORD) {
                format.putPrefix(
                        file,
                        at,
                        near(Format.positionAt(file, at), input),
                        near(Format.addressAt(file, at), input),
                        (int) near(length, input),
                        Format.crcAt(file, at),
                        (int) near(Format.lifeAt(file, at), input));
                return;
            }
        }
    }

    private static long near(long value, ByteBuffer input) {
        return switch (input.get() & 7) {
            case 0 -> value + input.get();
            case 1 -> value + 8L * input.get();
            case 2 -> value + (long) SIZE * input.get();
            case 3 -> 1L << input.get();
            case 4 -> input.getLong();
            default -> value;
        };
    }
}
