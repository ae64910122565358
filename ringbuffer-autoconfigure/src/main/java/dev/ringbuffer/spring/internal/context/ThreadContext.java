package dev.ringbuffer.spring.internal.context;

import dev.ringbuffer.internal.feed.Context;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.util.ClassUtils;

/** A thread's MDC, and whatever else it has that Micrometer's context-propagation knows, to be entered on another. */
public final class ThreadContext {

    private static final boolean HAS_MDC = ClassUtils.isPresent("org.slf4j.MDC", ThreadContext.class.getClassLoader());
    private static final boolean HAS_SNAPSHOTS =
            ClassUtils.isPresent("io.micrometer.context.ContextSnapshot", ThreadContext.class.getClassLoader());

    private ThreadContext() {}

    public static Context capture() {
        Context mdc = HAS_MDC ? Mdc.capture() : Context.NONE;
        Context snapshot = HAS_SNAPSHOTS ? Snapshots.capture() : Context.NONE;
        return () -> {
            AutoCloseable outer = mdc.enter(); // first, since entering a trace adds its ids to the MDC
            AutoCloseable inner = snapshot.enter();
            return () -> {
                try (outer) {
                    inner.close();
                }
            };
        };
    }

    /** Loaded only when SLF4J is there. */
    private static final class Mdc {
        private Mdc() {}

        static Context capture() {
            Map<String, String> captured = MDC.getCopyOfContextMap();
            return () -> {
                Map<String, String> own = MDC.getCopyOfContextMap();
                set(captured);
                return () -> set(own);
            };
        }

        private static void set(@Nullable Map<String, String> values) {
            if (values == null) {
                MDC.clear();
            } else {
                MDC.setContextMap(values);
            }
        }
    }

    /** Loaded only when context-propagation is there. */
    private static final class Snapshots {
        private static final ContextSnapshotFactory FACTORY =
                ContextSnapshotFactory.builder().clearMissing(true).build();

        private Snapshots() {}

        static Context capture() {
            ContextSnapshot snapshot = FACTORY.captureAll();
            return snapshot::setThreadLocals;
        }
    }
}
