package dev.ringbuffer.spring.internal.kafka;

import dev.ringbuffer.internal.feed.PartialFailure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.expression.EvaluationException;

/** What became of the records of one batch, which are noted in their order. */
final class Outcomes {

    private final Predicate<Throwable> givesUpOn;
    private final Map<Integer, Throwable> errors = new HashMap<>();
    private final Set<Integer> incurable = new HashSet<>();

    /** The first error that another try may cure, and its record. */
    private @Nullable Throwable curable;

    private int resendFrom;

    /** {@code givesUpOn} passes the errors that the application says no retry can cure. */
    Outcomes(Predicate<Throwable> givesUpOn) {
        this.givesUpOn = givesUpOn;
    }

    boolean isIncurable(Throwable error) {
        return liesInTheRecord(error) || givesUpOn.test(error);
    }

    private static boolean liesInTheRecord(Throwable error) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(error);
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof RecordTooLargeException
                    || cause instanceof InvalidRecordException
                    || cause instanceof EvaluationException
                    || (cause instanceof SerializationException && liesInTheValue(root))) {
                return true;
            }
        }
        return false;
    }

    /** A serializer also fails while its schema registry is away, which passes. */
    private static boolean liesInTheValue(Throwable root) {
        return root instanceof SerializationException
                || root instanceof ClassCastException
                || root instanceof NullPointerException
                || root.getClass().getName().contains(".jackson.databind.");
    }

    void note(int index, @Nullable Throwable error) {
        if (error != null && isIncurable(error)) {
            errors.put(index, error);
            incurable.add(index);
        } else if (error != null && curable == null) {
            curable = error;
            resendFrom = index;
        }
    }

    boolean isCutShort() {
        return curable != null;
    }

    void throwIfAnyFailed(int records) throws PartialFailure {
        for (int index = resendFrom; curable != null && index < records; index++) {
            errors.putIfAbsent(index, curable);
        }
        if (!errors.isEmpty()) {
            throw new PartialFailure(errors, incurable);
        }
    }
}
