package dev.ringbuffer.internal.file;

/**
 * The time from one opening of a file to the next. A power cut can take the end of a life, and the next then uses those
 * positions again, so a position alone names no event.
 *
 * @param number counts from 1
 * @param id random
 * @param start the position of its first record
 */
public record Life(int number, long id, long start) {}
