/** A small order service that shows every kind of ring. The rings are named in {@code application.yml}. */
@NullMarked
package dev.ringbuffer.demo;

import org.jspecify.annotations.NullMarked;
