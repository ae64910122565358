/** The parameter types of a deprecated constructor of the endpoint. They do nothing else. */
@NullMarked
package dev.ringbuffer.spring.support;

import org.jspecify.annotations.NullMarked;
