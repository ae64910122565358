package dev.ringbuffer.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Drains a ring into this bean method, on a managed thread. The method takes one event {@code E}, or a {@code List<E>}
 * or {@code Batch<E>} that is its own to keep. It gets every event of the ring that fits that type, after the listeners
 * that precede it in {@code @Order}, and is called through the bean's proxy, so {@code @Transactional} works.
 *
 * <p>On a record ring, an event is a {@code byte[]} or a {@code ByteBuffer}. A request ring has one listener, from
 * {@code Q} to {@code R} or from {@code List<Q>} to {@code Map<Q, R>}; {@code void} replies null.
 *
 * <p>An event is handled when the method, which may {@code suspend}, has returned, and the {@code CompletionStage},
 * {@code Future}, {@code Mono}, {@code Flux} or {@code Flow} that it returns has completed. Batching, retries and dead
 * letters are set under {@code ringbuffer.rings.<name>.consumer}.
 */
@Documented
@Repeatable(RingListener.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@org.springframework.aot.hint.annotation.Reflective
public @interface RingListener {

    /** The ring's name. May have {@code ${...}} placeholders. */
    String value();

    /**
     * On a journal, the group that the listener is in; by default, {@code default}. Each group gets every event, at its
     * own pace, while the listeners of one group wait for each other. May have {@code ${...}} placeholders.
     */
    String group() default "";

    /** Holds several of these annotations. */
    @Documented
    @org.springframework.aot.hint.annotation.Reflective
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
    @interface List {
        /** The annotations. */
        RingListener[] value();
    }
}
