package dev.ringbuffer.spring.internal.stream;

import java.util.Map;

/** The format {@code text/event-stream}. Every id comes from the journal, and none from a client. */
final class Frames {

    static final String LAST_EVENT_ID = "Last-Event-ID";
    static final String CONTENT_TYPE = "text/event-stream;charset=UTF-8";

    /** Unless the application has set them. The second keeps nginx from holding events back. */
    static final Map<String, String> HEADERS = Map.of("Cache-Control", "no-store", "X-Accel-Buffering", "no");

    static final String HEARTBEAT = ":\n\n";

    private Frames() {}

    /** Each line of the text is a data field, so that none can pass for another field. */
    static String event(String id, String text) {
        String lines = text.replace("\r\n", "\n").replace('\r', '\n');
        return "id: " + id + "\ndata: " + lines.replace("\n", "\ndata: ") + "\n\n";
    }

    static String gap(String id, long missed, boolean reset) {
        return "event: gap\n" + event(id, "{\"missed\":" + missed + ",\"reset\":" + reset + "}");
    }

    /** Sets the id that the client reconnects with. It is an empty event, since Firefox ignores an id without data. */
    static String position(String id) {
        return "event: position\n" + event(id, "");
    }
}
