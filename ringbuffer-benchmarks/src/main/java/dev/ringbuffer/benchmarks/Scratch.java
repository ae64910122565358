package dev.ringbuffer.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.util.FileSystemUtils;

/** The directory of one trial's files. It is under {@code target}, since that for temporary files may be in memory. */
record Scratch(Path directory) implements AutoCloseable {

    static Scratch create() throws IOException {
        Path parent = Files.createDirectories(Path.of("target", "files").toAbsolutePath());
        return new Scratch(Files.createTempDirectory(parent, "trial"));
    }

    @Override
    public void close() throws IOException {
        FileSystemUtils.deleteRecursively(directory);
    }
}
