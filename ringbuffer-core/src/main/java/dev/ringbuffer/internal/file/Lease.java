package dev.ringbuffer.internal.file;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The sole use of a journal's file: the system's lock on an empty file beside it, which ends with the process. That file
 * is never deleted, or two processes could each lock another one of its name.
 */
final class Lease {

    /** Closing any channel on a file ends all of this process's locks on it, so no second one may even be opened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    /** Channels on files that another copy of this class has locked. For that reason, they are never closed. */
    private static final Map<Path, FileChannel> REFUSED = new ConcurrentHashMap<>();

    private final Path file;
    private final FileChannel channel;

    private Lease(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Refuses if somebody else has it. */
    static Lease take(FileSpec spec) throws IOException {
        Path file = spec.directory().toRealPath().resolve(spec.file(".lock").getFileName());
        if (!HELD.add(file)) {
            throw usedInThisProcess(spec);
        }
        try {
            return new Lease(file, lock(file, spec));
        } catch (IOException | RuntimeException | Error e) {
            HELD.remove(file);
            throw e;
        }
    }

    private static FileChannel lock(Path file, FileSpec spec) throws IOException {
        FileChannel channel = REFUSED.remove(file);
        if (channel == null) {
            if (!Files.exists(file)) {
                createUnlessThere(file);
            }
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
        }
        try {
            if (channel.tryLock() != null) {
                return channel;
            }
        } catch (OverlappingFileLockException e) {
            REFUSED.put(file, channel);
            throw usedInThisProcess(spec);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        channel.close();
        throw new FileRefusal(
                spec,
                "another process is using it",
                "Stop that process first, or give each its own journal.directory.",
                null);
    }

    private static void createUnlessThere(Path file) throws IOException {
        try {
            Disk.create(file);
        } catch (FileAlreadyExistsException e) {
            // Another process is starting too, and the lock decides.
        }
    }

    private static FileRefusal usedInThisProcess(FileSpec spec) {
        return new FileRefusal(
                spec,
                "another journal or application context in this process is using it",
                "Close that first, or give each its own journal.directory. In tests, use ${java.io.tmpdir}/${random.uuid}.",
                null);
    }

    void end() throws IOException {
        try {
            channel.close();
        } finally {
            HELD.remove(file);
        }
    }
}
