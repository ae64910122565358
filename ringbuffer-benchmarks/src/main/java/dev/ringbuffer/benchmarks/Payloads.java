package dev.ringbuffer.benchmarks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The events that go through files. Each is made anew, and carries a number by which its arrival is checked. */
public final class Payloads {

    /** About 90 bytes as JSON. */
    public record Payment(long id, String customer, long cents, String currency, boolean captured) {}

    static final int LENGTH = 64;

    private static final int LAST = LENGTH - Long.BYTES;
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Payloads() {}

    /** Has the number at both ends, so that a reader cannot stop short. */
    static byte[] bytes(long id) {
        byte[] event = new byte[LENGTH];
        LONGS.set(event, 0, id);
        LONGS.set(event, LAST, id);
        return event;
    }

    static Payment payment(long id) {
        return new Payment(id, "customer-4711", 1999, "EUR", true);
    }

    /** The event's number, or -1 if its two ends disagree. */
    static long idOf(Object event) {
        if (event instanceof byte[] bytes) {
            long id = (long) LONGS.get(bytes, 0);
            return id == (long) LONGS.get(bytes, LAST) ? id : -1;
        }
        return ((Payment) event).id();
    }
}
