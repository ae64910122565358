package dev.ringbuffer.internal.sync;

/**
 * Keeps a subclass's fields off the cache lines of the object before it in memory. The JVM lays out a superclass's
 * fields first, and fields of one size in order; 128 bytes on each side also cover processors that fetch lines in pairs.
 */
@SuppressWarnings({"unused", "MultiVariableDeclaration"})
abstract class Padding {
    long p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11, p12, p13, p14;
}
