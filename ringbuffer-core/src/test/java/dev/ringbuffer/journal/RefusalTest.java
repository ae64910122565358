package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.fileIn;
import static dev.ringbuffer.Numbers.finishAll;
import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Numbers.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.ringbuffer.Child;
import dev.ringbuffer.internal.Groups;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Files and directories that a journal cannot use, and names that must not lead elsewhere. */
class RefusalTest extends FileFixture {

    /** Opens the journal in a directory, at a size, and prints its events or why it cannot. */
    public static final class Opener {
        public static void main(String[] arguments) {
            try (Journal<Long> journal = PLAIN.journal(Path.of(arguments[0]), Integer.parseInt(arguments[1]))
                    .build()) {
                System.out.println("has " + journal.snapshot());
            } catch (IllegalStateException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    private List<String> files() throws IOException {
        try (Stream<Path> all = Files.walk(directory)) {
            return all.skip(1)
                    .map(file -> directory.relativize(file).toString())
                    .toList();
        }
    }

    @Test
    void aSecondUserIsRefusedAndItsTryLeavesTheLockInPlace() throws Exception {
        Journal<Long> journal = open(plain());
        write(journal, 0, 2);
        assertThatIllegalStateException()
                .isThrownBy(PLAIN.journal(directory.resolve("."), SMALL)::build)
                .withMessageContainingAll("j.journal", "in this process");

        assertThat(Child.run(Child.command(Opener.class, directory, 2 * SMALL)))
                .contains("another process is using it");
        journal.close();
        assertThat(Child.run(Child.command(Opener.class, directory, 2 * SMALL))).contains("has [0, 1]");
    }

    /** A limit on the size of files fails a write as a full disk does. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFullDiskStopsAChangeOfSizeAndLeavesNothingBehind() throws Exception {
        try (Journal<Long> journal = plain().build()) {
            write(journal, 0, 2);
        }
        byte[] before = image();
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -f 100 && exec \"$@\"", "sh"));
        command.addAll(Child.command(Opener.class, directory, 1 << 20));

        assertThat(Child.run(command)).contains("Ring 'j' cannot use", "needs 1032KB free");
        assertThat(image()).isEqualTo(before);
        assertThat(files()).containsExactlyInAnyOrder("j.journal", "j.lock");
    }

    @Test
    void aReadOnlyDirectoryIsNamed() {
        assumeFalse(!directory.toFile().setWritable(false) || Files.isWritable(directory), "root may write anywhere");
        try {
            assertThatIllegalStateException()
                    .isThrownBy(plain()::build)
                    .withMessageContainingAll("no permission", directory.toString());
        } finally {
            directory.toFile().setWritable(true);
        }
    }

    @Test
    void aFileInPlaceOfTheDirectoryIsNamed() throws IOException {
        Path file = Files.createFile(directory.resolve("data"));

        assertThatIllegalStateException()
                .isThrownBy(PLAIN.journal(file.resolve("below"), SMALL)::build)
                .withMessageContaining(file + " is no directory");
    }

    @Test
    void aNewerFormatStaysUntouched() throws IOException {
        open(plain()).close();
        byte[] newer = image();
        newer[8] = 2;
        newer[4096 + 8] = 2;
        restore(newer);

        assertThatIllegalStateException()
                .isThrownBy(plain()::build)
                .withMessageContainingAll("format 2", "later release");
        assertThat(image()).isEqualTo(newer);
    }

    @Test
    void unreadableFilesAreSetAsideAndNeverDeleted() throws IOException {
        for (String text : List.of("one", "two")) {
            restore(text.getBytes(StandardCharsets.UTF_8));
            open(plain()).close();
        }

        assertThat(directory.resolve("j.journal.unreadable-1")).hasContent("one");
        assertThat(directory.resolve("j.journal.unreadable-2")).hasContent("two");
        assertThat(log.warnings).hasSize(2).allMatch(line -> line.contains("unreadable"));
    }

    @Test
    void noNameLeavesTheDirectory() throws IOException {
        List<String> names = List.of(
                "../up", "..", "/etc/x", "a\\b", "C:d", "nul", "Заказы", "x".repeat(300), "x".repeat(301), "%2e");
        for (String name : names) {
            open(Journal.<Long>builder(name)
                    .directory(directory.resolve("in"), PLAIN)
                    .size(SMALL));
        }

        assertThat(files())
                .hasSize(1 + 2 * names.size())
                .allMatch(file -> file.matches("in(.[\\w%]{1,200}\\.(journal|lock))?"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void onlyItsOwnerCanReadIt() throws IOException {
        open(plain());

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(fileIn(directory))))
                .isEqualTo("rw-------");
    }

    @Test
    void aGroupBeyondTheLastSlotIsRefusedUnlessAnAbsentOneCanGo() {
        Journal<Long> first = open(plain());
        groups(first, IntStream.range(0, 32).mapToObj(i -> "g" + i).toArray(String[]::new));
        assertThatIllegalStateException()
                .isThrownBy(() -> groups(first, "more"))
                .withMessageContaining("32 groups");
        first.close();

        Journal<Long> second = open(plain());
        groups(second, "g0");
        write(second, 0, 1);
        assertThat(finishAll(((Groups) second).join("more", List.of()).feed())).containsExactly(0L);
    }
}
