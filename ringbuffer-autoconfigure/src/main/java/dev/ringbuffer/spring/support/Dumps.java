package dev.ringbuffer.spring.support;

/**
 * A bean to pass to the endpoint's constructor.
 *
 * @deprecated use the constructor that takes a {@code BeanFactory}
 */
@Deprecated(since = "0.2.0")
public interface Dumps {}
