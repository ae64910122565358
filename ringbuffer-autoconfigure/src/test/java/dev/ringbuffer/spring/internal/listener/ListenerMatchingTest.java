package dev.ringbuffer.spring.internal.listener;

import static dev.ringbuffer.autoconfigure.Apps.assertRefused;
import static dev.ringbuffer.autoconfigure.Apps.flush;
import static dev.ringbuffer.autoconfigure.Apps.loops;
import static dev.ringbuffer.autoconfigure.Apps.offer;
import static dev.ringbuffer.autoconfigure.Apps.rings;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.spring.RingListener;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ResolvableType;
import org.springframework.core.ResolvableTypeProvider;
import org.springframework.samples.rings.Clinic;
import org.springframework.scheduling.annotation.Async;

/** Which methods are listeners, and which events they get. */
class ListenerMatchingTest {

    @Retention(RetentionPolicy.RUNTIME)
    @RingListener("a")
    @interface OnA {}

    @Retention(RetentionPolicy.RUNTIME)
    @RingListener("b")
    @interface OnB {}

    static class Recording {
        final List<Object> seen = new CopyOnWriteArrayList<>();
    }

    static class Several extends Recording {
        @OnA
        @OnB
        void composed(String event) {
            seen.add("composed " + event);
        }

        @OnA
        @RingListener("A")
        @RingListener("b")
        void repeated(String event) {
            seen.add("repeated " + event);
        }
    }

    @Test
    void aMethodListensOnceToEachRingThatItNames() {
        rings("a.capacity=8", "b.capacity=8").withBean(Several.class).run(context -> {
            offer(context, "a", "a");
            offer(context, "b", "b");
            flush(context);
            assertThat(context.getBean(Several.class).seen)
                    .containsExactlyInAnyOrder("composed a", "composed b", "repeated a", "repeated b");
        });
    }

    @Test
    void aBeanInSpringsNamespaceIsNotSkipped() {
        rings("a.capacity=8").withBean(Clinic.class).run(context -> {
            offer(context, "a", "cat");
            flush(context);
            assertThat(context.getBean(Clinic.class).visits).containsExactly("cat");
        });
    }

    static class Changed<T> {}

    static class TextChanged extends Changed<String> {}

    static class Provided<T> extends Changed<T> implements ResolvableTypeProvider {
        private final T value;

        Provided(T value) {
            this.value = value;
        }

        @Override
        public ResolvableType getResolvableType() {
            return ResolvableType.forClassWithGenerics(Provided.class, value.getClass());
        }
    }

    static class Texts extends Recording {
        @RingListener("a")
        void on(Changed<String> event) {
            seen.add(event);
        }
    }

    static class Numbers extends Recording {
        @RingListener("a")
        void on(List<Changed<? extends Number>> events) {
            seen.addAll(events);
        }
    }

    @Test
    void typeArgumentsPickTheListenerAndAnEventThatHidesThemFitsNeither() {
        rings("a.capacity=8").withBean(Texts.class).withBean(Numbers.class).run(context -> {
            Object[] events = {new TextChanged(), new Provided<>("x"), new Provided<>(1), new Changed<String>()};
            offer(context, "a", events);
            flush(context);
            assertThat(context.getBean(Texts.class).seen).containsExactly(events[0], events[1]);
            assertThat(context.getBean(Numbers.class).seen).containsExactly(events[2]);
            assertThat(loops(context, "a").failed()).isEqualTo(1);
        });
    }

    @Test
    void withoutARivalAListenerAlsoGetsEventsThatHideTheirTypeArguments() {
        rings("a.capacity=8").withBean(Texts.class).run(context -> {
            Object[] events = {new Changed<String>(), new Provided<>(1)};
            offer(context, "a", events);
            flush(context);
            assertThat(context.getBean(Texts.class).seen).containsExactly(events[0]);
        });
    }

    record Erased<T>(T value) {}

    static class Hopeless {
        @RingListener("a")
        void texts(Erased<String> event) {}

        @RingListener("a")
        void numbers(Erased<Integer> event) {}
    }

    @Test
    void refusesListenersWhoseEventsCanNeverBeToldApart() {
        assertRefused(rings("a.capacity=8").withBean(Hopeless.class), "#texts", "#numbers", "ResolvableTypeProvider");
    }

    interface Urgent {}

    sealed interface Message {}

    record Alarm() implements Message, Urgent {}

    record Note() implements Message {}

    abstract static class Task {}

    sealed interface Calm {}

    record Sigh() implements Calm {}

    static class Pager {
        @RingListener("a")
        void on(Urgent event) {}
    }

    @Test
    void aListenerMayAskForAnInterfaceThatOnlySomeSubtypesHave() {
        rings("a.type=" + Message.class.getName()).withBean(Pager.class).run(context -> {
            offer(context, "a", new Alarm(), new Note());
            flush(context);
            assertThat(loops(context, "a")).extracting("handled", "failed").containsExactly(1L, 1L);
        });
        rings("a.type=" + Task.class.getName())
                .withBean(Pager.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertRefused(rings("a.type=" + Calm.class.getName()).withBean(Pager.class), "Calm", "Urgent");
    }

    static class Typed<T> extends Recording {
        @RingListener("a")
        void on(T event) {
            seen.add(event);
        }
    }

    static class TypedBeans {
        @Bean
        Typed<String> texts() {
            return new Typed<>();
        }

        @Bean
        Typed<Integer> numbers() {
            return new Typed<>();
        }
    }

    @Test
    void aBeanMethodsTypeArgumentsPickTheListener() {
        rings("a.capacity=8").withUserConfiguration(TypedBeans.class).run(context -> {
            offer(context, "a", "x", 1);
            flush(context);
            assertThat(context.getBean("texts", Recording.class).seen).containsExactly("x");
            assertThat(context.getBean("numbers", Recording.class).seen).containsExactly(1);
        });
    }

    static class Forgetful {
        @Async
        @RingListener("a")
        void on(String event) {}
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void warnsOfAnAsyncListenerThatReturnsNoFuture(CapturedOutput output) {
        rings("a.capacity=8")
                .withBean(Forgetful.class)
                .run(context -> assertThat(output).contains("WARN", "Forgetful#on", "Remove @Async"));
    }
}
