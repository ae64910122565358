package dev.ringbuffer.internal.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Logged;
import dev.ringbuffer.MemoryDisk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fuzzer's target, on seeded inputs. */
class RecoveryFuzzerTest {

    @Test
    void editedFilesStartAndGiveNoWrongEvent(@TempDir(factory = MemoryDisk.class) Path directory) throws IOException {
        try (Logged unused = new Logged()) {
            RecoveryFuzzer fuzzer = new RecoveryFuzzer(directory);
            Random random = new Random(1);
            int started = 0;
            for (int round = 0; round < 1000; round++) {
                byte[] edits = new byte[random.nextInt(40)];
                random.nextBytes(edits);
                started += fuzzer.check(edits) ? 1 : 0;
            }
            assertThat(started).isGreaterThan(900);
        }
    }
}
