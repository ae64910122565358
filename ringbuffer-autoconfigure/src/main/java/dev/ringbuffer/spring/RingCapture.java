package dev.ringbuffer.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts an event into a ring when this bean method ends: its return value (nothing for null) or its exception, or a
 * {@link CapturedCall} when that is the ring's type. A {@code CompletionStage} or a {@code suspend} function is
 * captured when it completes, a {@code Mono} at each subscription, and a {@code Flux} or {@code Flow} at each element.
 *
 * <p>Capture never changes the method's values or errors. It is done by a proxy, so it misses calls that the bean
 * makes on itself. Expressions are SpEL over the parameters, {@code #result}, {@code #error}, {@code #call} and
 * {@code @beans}; one that fails is logged, and counts as a rejected event.
 */
@Documented
@Repeatable(RingCapture.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@org.springframework.aot.hint.annotation.Reflective
public @interface RingCapture {

    /** The ring's name. May have {@code ${...}} placeholders, as may the expressions. */
    String value();

    /** An expression for the event, in place of the default. Nothing is captured when it gives null. */
    String payload() default "";

    /** An expression that must be true for the call to be captured. */
    String condition() default "";

    /** Which endings of the call are captured. */
    On on() default On.RETURN;

    /** Whether the event waits for the current transaction, if there is one, and is dropped on rollback. */
    boolean afterCommit() default false;

    /** The ways in which a call ends. */
    enum On {
        RETURN,
        THROW,
        ALWAYS
    }

    /** Holds several of these annotations. */
    @Documented
    @org.springframework.aot.hint.annotation.Reflective
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
    @interface List {
        /** The annotations. */
        RingCapture[] value();
    }
}
