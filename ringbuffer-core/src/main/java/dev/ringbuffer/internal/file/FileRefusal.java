package dev.ringbuffer.internal.file;

import org.jspecify.annotations.Nullable;

/** A journal cannot use its file, which is as it was. */
public final class FileRefusal extends IllegalStateException {

    private final String problem;
    private final String fix;

    /** {@code problem} continues the sentence that starts with the ring and its file. */
    FileRefusal(FileSpec spec, String problem, String fix, @Nullable Throwable cause) {
        super(null, cause);
        this.problem = "Ring '%s' cannot use %s: %s."
                .formatted(spec.ring(), spec.data(), problem)
                .replaceAll("\\p{Cntrl}", " ");
        this.fix = fix;
    }

    public String problem() {
        return problem;
    }

    public String fix() {
        return fix;
    }

    @Override
    public String getMessage() {
        return problem + " " + fix;
    }
}
