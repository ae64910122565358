package dev.ringbuffer.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Also puts each {@code ApplicationEventPublisher.publishEvent} of this class, or of a subtype, into a ring. */
@Documented
@Inherited
@Repeatable(RingEvent.List.class)
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface RingEvent {

    /** The ring's name. May have {@code ${...}} placeholders. */
    String value();

    /**
     * Whether the event waits for the current transaction, if there is one, and is dropped on rollback. In a reactive
     * transaction, publish it with Spring's {@code TransactionalEventPublisher}.
     */
    boolean afterCommit() default false;

    /** Holds several of these annotations. */
    @Documented
    @Inherited
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE)
    @interface List {
        /** The annotations. */
        RingEvent[] value();
    }
}
