package dev.ringbuffer.internal.file;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Brings a journal's file into a state in which it can be mapped, or refuses it and leaves it as it was. */
final class Opening {

    private static final SecureRandom RANDOM = new SecureRandom();

    private final FileSpec spec;
    private final Consumer<String> warnings;

    private Opening(FileSpec spec, Consumer<String> warnings) {
        this.spec = spec;
        this.warnings = warnings;
    }

    static JournalFile open(FileSpec spec, Consumer<String> warnings, Force force) {
        boolean interrupted = Thread.interrupted(); // the flag would close a channel
        try {
            Disk.createDirectories(spec.directory());
            Lease lease = Lease.take(spec);
            try {
                return new Opening(spec, warnings).map(lease, force);
            } catch (IOException | RuntimeException | Error e) {
                lease.end();
                throw e;
            }
        } catch (IOException e) {
            throw refusal(spec, e);
        } catch (UncheckedIOException e) {
            throw refusal(spec, Objects.requireNonNull(e.getCause()));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static FileRefusal refusal(FileSpec spec, IOException error) {
        String problem = error instanceof AccessDeniedException denied
                ? "there is no permission to write " + denied.getFile()
                : error instanceof FileAlreadyExistsException other
                        ? other.getFile() + " is no directory"
                        : Objects.requireNonNullElse(error.getMessage(), error.toString());
        return new FileRefusal(
                spec,
                problem,
                "Name a journal.directory that this process may write to. A new file, or one of a new size, needs %sKB free there."
                        .formatted((Format.RECORDS + spec.size() + 1023) / 1024),
                error);
    }

    private JournalFile map(Lease lease, Force force) throws IOException {
        Contents contents = prepare();
        RandomAccessFile file = new RandomAccessFile(spec.data().toFile(), "rw");
        try {
            MappedByteBuffer mapping = file.getChannel()
                    .map(FileChannel.MapMode.READ_WRITE, 0, contents.format().fileLength());
            mapping.order(ByteOrder.LITTLE_ENDIAN);
            Life life = contents.lives().begin(contents.end(), RANDOM.nextLong());
            Mark head = new Mark(contents.oldest(), contents.addressOf(contents.oldest()));
            contents.writeHeader(
                    contents.format(), mapping, head, contents.tail().address(), spec);
            force.force(mapping, 0, mapping.capacity()); // before any record or id of this life
            return new JournalFile(spec, lease, file, mapping, contents, life, force);
        } catch (IOException | RuntimeException | Error e) {
            file.close();
            throw e;
        }
    }

    private Contents prepare() throws IOException {
        Rewrite rewrite = new Rewrite(spec, RANDOM.nextLong());
        Files.deleteIfExists(Rewrite.draftOf(spec));
        try {
            Contents contents = Files.notExists(spec.data()) ? create(rewrite) : read(rewrite);
            return contents != null ? contents : commit(rewrite);
        } finally {
            Files.deleteIfExists(Rewrite.draftOf(spec));
        }
    }

    private static @Nullable Contents create(Rewrite rewrite) throws IOException {
        rewrite.draftEmpty();
        return null;
    }

    private Contents commit(Rewrite rewrite) throws IOException {
        rewrite.commit();
        Contents contents = read(rewrite);
        if (contents == null) {
            throw new IOException("it does not read back as it was written");
        }
        return contents;
    }

    /** Null if the file will not do as it is, and a draft is ready to take its place. */
    private @Nullable Contents read(Rewrite rewrite) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(spec.data().toFile(), "r")) {
            ByteBuffer header = bytesAt(file, 0, Format.RECORDS);
            refuseIfNewer(Format.versionOf(header));
            Format format = Format.of(header, bytesAt(file, Math.max(0, file.length() - Format.CELL), Format.CELL));
            if (format != null) {
                Window window = new Window(file, format);
                Contents contents = new Recovery(spec, format, header, window).run();
                warnOfLoss(contents, file.length());
                if (format.size() == spec.size() && file.length() >= format.fileLength()) {
                    return contents;
                }
                rewrite.draft(contents, window);
                return null;
            }
        }
        rewrite.draftEmpty();
        setAside();
        return null;
    }

    /** What the file lacks is zeros. */
    private static ByteBuffer bytesAt(RandomAccessFile file, long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        file.seek(offset);
        file.readFully(bytes, 0, (int) Math.min(length, file.length() - offset));
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    private void refuseIfNewer(int version) {
        if (version > Format.VERSION) {
            throw new FileRefusal(
                    spec,
                    "it has format %s, from a later release, and this one reads format %s"
                            .formatted(version, Format.VERSION),
                    "Use the release that wrote it, or move the file away to start without its events.",
                    null);
        }
    }

    private void warnOfLoss(Contents contents, long length) {
        if (length < contents.format().fileLength()) {
            warnings.accept("it was cut short, to %s of %s bytes"
                    .formatted(length, contents.format().fileLength()));
        }
        if (contents.tailWasLost()) {
            warnings.accept(
                    "its header was damaged, so events after the last one that was found may be lost, uncounted");
        }
        if (contents.groups().stream().anyMatch(group -> group.key() == StoredGroup.UNKNOWN)) {
            warnings.accept("a group's position was damaged, so that group begins with the oldest event that is kept");
        }
    }

    private void setAside() throws IOException {
        Path aside = spec.file(".journal.unreadable-1");
        for (int number = 2; Files.exists(aside); number++) {
            aside = spec.file(".journal.unreadable-" + number);
        }
        Files.move(spec.data(), aside);
        warnings.accept("it was unreadable, and is now %s. The ring starts empty, and cannot count what that file held"
                .formatted(aside.getFileName()));
    }
}
