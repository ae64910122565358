package dev.ringbuffer.spring.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.ringbuffer.autoconfigure.Forked;
import java.net.URL;
import org.junit.jupiter.api.Test;

public class NativeSubtypesTest {

    interface Open {}

    record Member() implements Open {}

    sealed interface Closed {}

    record Moved() implements Closed {}

    public static void main(String[] arguments) {
        ClassLoader withoutClassFiles = new ClassLoader(NativeSubtypesTest.class.getClassLoader()) {
            @Override
            public URL getResource(String name) {
                return null;
            }
        };
        Subtypes open = new Subtypes(Open.class, withoutClassFiles);
        assertThat(open.named(Member.class.getName())).isEqualTo(Member.class);
        assertThatIllegalArgumentException().isThrownBy(() -> open.named(Moved.class.getName()));
        assertThatIllegalArgumentException().isThrownBy(() -> open.named("gone.Member"));
        assertThat(new Subtypes(Closed.class, withoutClassFiles).named("old.Moved"))
                .isEqualTo(Moved.class);
    }

    @Test
    void aNativeImageFindsSubtypesAndNothingElseWithoutClassFiles() throws Exception {
        Forked.run(NativeSubtypesTest.class, Forked.AS_NATIVE_IMAGE);
    }
}
