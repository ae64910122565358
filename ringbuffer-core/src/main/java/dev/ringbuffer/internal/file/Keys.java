package dev.ringbuffer.internal.file;

import dev.ringbuffer.internal.Names;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.regex.Pattern;

/** What stands for a name on the disk. Names that compare equal get the same. */
final class Keys {

    /** With any ending, it stays within the 255 bytes that file systems allow. */
    private static final int MAX_STEM = 160;

    private static final Pattern WINDOWS_DEVICE = Pattern.compile("con|prn|aux|nul|(com|lpt)\\d");

    private Keys() {}

    /** Has only ASCII letters, digits, percent signs and underscores, so no name leads out of its directory. */
    static String stemOf(String ring) {
        String stem = URLEncoder.encode(Names.uniform(ring), StandardCharsets.UTF_8);
        if (!stem.isEmpty()
                && stem.length() <= MAX_STEM
                && !WINDOWS_DEVICE.matcher(stem).matches()) {
            return stem;
        }
        return stem.substring(0, Math.min(stem.length(), MAX_STEM)) + "_" + Long.toHexString(of(ring));
    }

    /** Positive: the first 62 bits of the SHA-256 of the uniform name, and then a 1. */
    static long of(String name) {
        try {
            byte[] text = Names.uniform(name).getBytes(StandardCharsets.UTF_8);
            return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(text))
                                    .getLong()
                            >>> 1
                    | 1;
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
