package dev.ringbuffer.spring.internal.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.autoconfigure.Forked;
import org.junit.jupiter.api.Test;

public class HotExpressionTest {

    public static class Event {
        /** Only the interpreter calls a getter by reflection. */
        public boolean isCompiled() {
            return StackWalker.getInstance()
                    .walk(frames ->
                            frames.noneMatch(frame -> frame.getClassName().contains("PropertyAccessor")));
        }
    }

    private static Object isCompiledWhenHot() {
        KeyExpression key = new KeyExpression("conflate-by", "compiled", null);
        for (int i = 0; i < 300; i++) {
            Object unused = key.apply(new Event());
        }
        return key.apply(new Event());
    }

    public static void main(String[] arguments) {
        assertThat(isCompiledWhenHot()).isEqualTo(false);
    }

    @Test
    void isCompiledExceptInANativeImage() throws Exception {
        assertThat(isCompiledWhenHot()).isEqualTo(true);
        Forked.run(HotExpressionTest.class, Forked.AS_NATIVE_IMAGE);
    }
}
