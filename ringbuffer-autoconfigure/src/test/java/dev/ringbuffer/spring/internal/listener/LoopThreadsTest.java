package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.ring;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.Forked;
import dev.ringbuffer.spring.Rings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class LoopThreadsTest {

    private static final ThreadLocal<String> USER = new InheritableThreadLocal<>();

    @ParameterizedTest
    @ValueSource(strings = {"a.capacity=8", "a.consumer.executor=pool"})
    void aLoopIsNotTheUserWhoStartedIt(String property) {
        rings(property).withBean("pool", ThreadPoolTaskExecutor.class).run(context -> {
            List<String> users = new CopyOnWriteArrayList<>();
            USER.set("alice");
            context.getBean(Rings.class).listen("a", Object.class, batch -> users.add(String.valueOf(USER.get())));
            USER.remove();
            offer(context, "a", 1);
            flush(context);
            assertThat(users).containsExactly("null");
        });
    }

    @Test
    @EnabledForJreRange(min = JRE.JAVA_21)
    void loopsThatNeverParkLeaveRoomForOtherVirtualThreads() throws Exception {
        Forked.run(LoopThreadsTest.class, List.of("-Djdk.virtualThreadScheduler.parallelism=1"));
    }

    public static void main(String[] arguments) {
        SimpleAsyncTaskExecutor virtual = new SimpleAsyncTaskExecutor();
        virtual.setVirtualThreads(true);
        rings(
                        "spin.consumer.wait-strategy=spin",
                        "yield.consumer.wait-strategy=yield",
                        "own.consumer.wait-strategy=spin",
                        "own.consumer.executor=pool",
                        "busy.capacity=8")
                .withPropertyValues(
                        "spring.threads.virtual.enabled=true", "ringbuffer.defaults.consumer.shutdown-timeout=10ms")
                .withBean("pool", Executor.class, () -> virtual)
                .run(context -> {
                    Rings rings = context.getBean(Rings.class);
                    Stream.of("spin", "yield", "own").forEach(ring -> rings.listen(ring, Object.class, batch -> {}));
                    rings.listen("busy", Object.class, batch -> batch.forEach(ring(context, "busy")::offer));
                    offer(context, "busy", 1);
                    eventually(() -> loops(context, "busy").handled() > 1000);
                    assertThat(virtual.submitCompletable(() -> "ran")).succeedsWithin(Duration.ofSeconds(30));
                });
    }
}
