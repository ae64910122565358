package dev.ringbuffer.demo;

/** The event of the {@code readings} and {@code latest} rings. A sensor numbers its readings from 1. */
public record Reading(String device, long number, double celsius) {}
