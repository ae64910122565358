package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.internal.registry.RingNames;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URLEncoder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.util.DigestUtils;

/** One ring's dump files, named {@code <ring>-<UTC time>-<process id>.jsonl}. It touches no file of another name. */
final class DumpDirectory {

    /** Writes a dump's first line, without its end. */
    @FunctionalInterface
    interface Header {
        void writeTo(Writer line) throws IOException;
    }

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "yyyyMMdd'T'HHmmss.SSSSSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    /** With the rest of a file's name, it stays within the 255 bytes that file systems allow. */
    private static final int MAX_STEM = 210;

    private final Path directory;
    private final String prefix;
    private final Pattern own;
    private final int keep;
    private Instant latest = Instant.MIN;

    DumpDirectory(Path directory, String ring, int keep) {
        this.directory = directory;
        this.prefix = stemOf(ring) + "-";
        this.own = Pattern.compile(Pattern.quote(prefix) + "\\d{8}T\\d{6}\\.\\d{9}Z-\\d+\\.jsonl");
        this.keep = keep;
    }

    /** A name that is too long is cut, and ends in a digest of the whole. */
    private static String stemOf(String ring) {
        String stem = URLEncoder.encode(RingNames.dashed(ring), StandardCharsets.UTF_8);
        if (stem.length() <= MAX_STEM) {
            return stem;
        }
        String digest = DigestUtils.md5DigestAsHex(stem.getBytes(StandardCharsets.UTF_8));
        return stem.substring(0, MAX_STEM - digest.length() - 1).replaceFirst("%.?$", "") + "-" + digest;
    }

    /**
     * Writes a temporary file, which POSIX systems create for its owner alone, and renames it once it is on the disk.
     *
     * @param lines writes all but the first line, which it returns
     */
    synchronized Path write(Instant at, Function<OutputStream, Header> lines) throws IOException {
        latest = at.isAfter(latest) ? at : latest.plusNanos(1); // a coarse clock must not give two dumps one name
        Path file = Files.createDirectories(directory)
                .resolve(prefix + TIME.format(latest) + "-"
                        + ProcessHandle.current().pid() + ".jsonl");
        Path partial = Files.createTempFile(directory, "." + prefix, ".tmp");
        boolean interrupted = Thread.interrupted(); // the flag would close the channel
        try {
            try (FileChannel body = openScratchFile();
                    FileChannel whole = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                OutputStream rest = new BufferedOutputStream(Channels.newOutputStream(body), 1 << 16);
                Header first = lines.apply(rest);
                rest.flush();
                OutputStream out = Channels.newOutputStream(whole);
                Writer line = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
                first.writeTo(line);
                line.append('\n').flush();
                Channels.newInputStream(body.position(0)).transferTo(out);
                whole.force(true);
            } catch (UncheckedIOException e) {
                throw Objects.requireNonNull(e.getCause());
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            Files.deleteIfExists(partial);
        }
        prune(file);
        return file;
    }

    private FileChannel openScratchFile() throws IOException {
        return FileChannel.open(
                Files.createTempFile(directory, "." + prefix, ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** The new file always stays, even if the clock was set back. */
    private void prune(Path newest) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            List<Path> old = files.filter(file -> !file.equals(newest)
                            && own.matcher(file.getFileName().toString()).matches())
                    .sorted(Comparator.reverseOrder())
                    .skip(keep - 1L)
                    .toList();
            for (Path file : old) {
                Files.deleteIfExists(file);
            }
        }
    }
}
