package dev.ringbuffer.spring.internal.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringbuffer.drain.Listener;
import java.io.IOException;
import java.lang.invoke.LambdaConversionException;
import java.lang.reflect.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.OverridingClassLoader;

class InvokersTest {

    public static class Bean {
        long total;

        void add(long amount) throws IOException {
            if (amount < 0) {
                throw new IOException();
            }
            total += amount;
        }

        protected int count(String... words) {
            return words.length;
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bothFormsUnboxBoxAndLetCheckedExceptionsThrough(boolean reference) throws Throwable {
        Bean bean = new Bean();
        Listener.Handler add = invoker(reference, bean, Bean.class.getDeclaredMethod("add", long.class));
        Listener.Handler count = invoker(reference, bean, Bean.class.getDeclaredMethod("count", String[].class));
        assertThat(add.handle(5L)).isNull();
        assertThat(bean.total).isEqualTo(5);
        assertThatIOException().isThrownBy(() -> add.handle(-1L));
        assertThat(count.handle(new String[] {"a", "b"})).isEqualTo(2);
    }

    /** As under DevTools, whose restart loader has the application's classes and not the starter's. */
    @Test
    void aClassOfAnotherLoaderIsCalledThroughAHandle() throws Throwable {
        Class<?> type = new OverridingClassLoader(getClass().getClassLoader()).loadClass(Bean.class.getName());
        Object bean = type.getConstructor().newInstance();
        Method count = type.getDeclaredMethod("count", String[].class);
        assertThatThrownBy(() -> Invokers.methodReference(bean, count)).isInstanceOf(LambdaConversionException.class);
        assertThat(Invokers.of(bean, count).handle(new String[] {"a"})).isEqualTo(1);
    }

    private static Listener.Handler invoker(boolean reference, Object bean, Method method) throws Throwable {
        return reference ? Invokers.methodReference(bean, method) : Invokers.methodHandle(bean, method);
    }
}
