package dev.ringbuffer.spring.internal.config;

import dev.ringbuffer.Mode;
import dev.ringbuffer.internal.file.FileSpec;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.unit.DataSize;

/** The {@code journal} keys: a ring that keeps its events after they are handled. */
public class JournalKeys implements KeySection {

    private static final String DIRECTORY = "journal.directory";

    /**
     * Whether the ring is a Journal, which has groups of listeners and can be read from a position. By default, whether
     * the ring itself sets journal.directory.
     */
    private @Nullable Boolean enabled;

    /** Directory for the journal's file, in which events survive a crash. */
    private @Nullable String directory;

    /** Room for events in the file, from 4KB to 1GB. */
    private DataSize size = DataSize.ofMegabytes(64);

    /** How often the file is forced to disk: a duration, always (each write waits for it) or never. */
    private String sync = "1s";

    /** Name of a Codec bean for the events in the file. By default they are stored by their type, mostly as JSON. */
    private @Nullable String codec;

    public @Nullable Boolean getEnabled() {
        return enabled;
    }

    public void setEnabled(@Nullable Boolean enabled) {
        this.enabled = enabled;
    }

    public @Nullable String getDirectory() {
        return directory;
    }

    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }

    public DataSize getSize() {
        return size;
    }

    public void setSize(DataSize size) {
        this.size = size;
    }

    public String getSync() {
        return sync;
    }

    public void setSync(String sync) {
        this.sync = sync;
    }

    public @Nullable String getCodec() {
        return codec;
    }

    public void setCodec(@Nullable String codec) {
        this.codec = codec;
    }

    @Override
    public boolean definesRing(String key) {
        return true;
    }

    @Override
    public void check(KeyChecks checks) {
        if (makeAJournal(checks.ownKeys())) {
            checkKind(checks, enabled == null ? DIRECTORY : "journal.enabled");
        }
        if (!checks.mentions(DIRECTORY)) {
            for (String key : List.of("journal.size", "journal.sync", "journal.codec")) {
                checks.forbid(key, "does nothing without " + DIRECTORY, "Set that too, or remove it.");
            }
        }
        checks.that(DIRECTORY, directory == null || isPath(directory), "is no path", "Name a directory, such as data.");
        checks.that(
                "journal.size",
                size.toBytes() >= FileSpec.MIN_SIZE && size.toBytes() <= FileSpec.MAX_SIZE,
                "is out of range",
                "Use a size from 4KB to 1GB.");
        checks.that(
                "journal.sync",
                is("always") || is("never") || interval().compareTo(Duration.ZERO) > 0,
                "is not valid",
                "Use always, never, or a duration above 0 such as 1s.");
    }

    /** {@code own} are the keys that the ring itself sets. */
    boolean makeAJournal(Set<String> own) {
        return enabled != null ? enabled : directory != null && own.contains(DIRECTORY);
    }

    private static void checkKind(KeyChecks checks, String key) {
        TopKeys top = checks.ring.top();
        checks.that(
                key,
                top.getMode() != Mode.REQUEST_RESPONSE,
                "contradicts mode request-response, where each request has one listener",
                "Remove it, or use another mode.");
        checks.that(
                key,
                !checks.ring.kind().capacityIsBytes(),
                "contradicts records.memory, which makes a ring of byte records",
                "Remove one of the two. A journal can have type=byte[].");
        checks.that(
                key,
                top.getConflateBy() == null,
                "contradicts conflate-by, which replaces events that a journal would keep",
                "Remove one of the two.");
    }

    private static boolean isPath(String text) {
        try {
            return Path.of(text).toAbsolutePath().isAbsolute();
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private boolean is(String word) {
        return sync.equalsIgnoreCase(word);
    }

    /** Zero if it is no duration. */
    private Duration interval() {
        try {
            return DurationStyle.detectAndParse(RingKeys.withUnitAttached(sync));
        } catch (IllegalArgumentException e) {
            return Duration.ZERO;
        }
    }

    /** Has the builder use the file, if there is one. */
    <E> void addFileTo(Journal.Builder<E> builder, Supplier<Codec<E>> codec) {
        if (directory == null) {
            return;
        }
        builder.directory(Path.of(directory), codec.get()).size(size.toBytes());
        if (is("always")) {
            builder.syncAlways();
        } else if (is("never")) {
            builder.syncNever();
        } else {
            builder.syncEvery(interval());
        }
    }
}
