package dev.ringbuffer.spring.support;

import org.springframework.beans.factory.BeanFactory;

/**
 * A bean to pass to the endpoint's constructor.
 *
 * @deprecated use the constructor that takes a {@code BeanFactory}
 */
@Deprecated(since = "0.2.0")
public interface RingRegistry {

    /** The beans of the context that has the rings. */
    BeanFactory beans();
}
