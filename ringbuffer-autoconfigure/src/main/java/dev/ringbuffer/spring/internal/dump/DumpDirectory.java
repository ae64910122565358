package dev.ringbuffer.spring.internal.dump;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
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
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One ring's dump files, named {@code <ring>-<UTC time>-<process id>.jsonl}. It touches no file of another name. */
final class DumpDirectory {

    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "yyyyMMdd'T'HHmmss.SSSSSSSSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Path directory;
    private final String prefix;
    private final Pattern own;
    private final int keep;
    private Instant latest = Instant.MIN;

    DumpDirectory(Path directory, String ring, int keep) {
        this.directory = directory;
        this.prefix = URLEncoder.encode(ring.replaceAll("[^\\p{L}\\p{N}]", "-"), StandardCharsets.UTF_8) + "-";
        this.own = Pattern.compile(Pattern.quote(prefix) + "\\d{8}T\\d{6}\\.\\d{9}Z-\\d+\\.jsonl");
        this.keep = keep;
    }

    /** Writes a temporary file, which POSIX systems create for its owner alone, and renames it once it is on the disk. */
    synchronized Path write(Instant at, Stream<String> lines) throws IOException {
        latest = at.isAfter(latest) ? at : latest.plusNanos(1); // a coarse clock must not give two dumps one name
        Path file = Files.createDirectories(directory)
                .resolve(prefix + TIME.format(latest) + "-"
                        + ProcessHandle.current().pid() + ".jsonl");
        Path partial = Files.createTempFile(directory, "." + prefix, ".tmp");
        boolean interrupted = Thread.interrupted(); // the flag would close the channel
        try {
            try (FileChannel channel = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
                for (Iterator<String> each = lines.iterator(); each.hasNext(); ) {
                    out.write((each.next() + "\n").getBytes(StandardCharsets.UTF_8));
                }
                out.flush();
                channel.force(true);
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
