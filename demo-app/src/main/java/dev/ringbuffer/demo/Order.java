package dev.ringbuffer.demo;

/** The event of the {@code orders} ring, and a row of the table of that name. */
public record Order(long id, String product, int quantity) {}
