package dev.ringbuffer.spring.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;

/** Reads a stream by the rules of {@code EventSource}, from a socket of its own and only when asked. */
final class Browser implements AutoCloseable {

    record Event(String name, String id, String data) {}

    final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    final String status;
    String lastEventId;
    int comments;

    private final Socket socket = new Socket();
    private final InputStream in;
    private BufferedReader body;

    Browser(int port, String request, String... requestHeaders) throws IOException {
        socket.setReceiveBufferSize(16 * 1024);
        socket.setSoTimeout(30_000);
        socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        List<String> lines =
                new ArrayList<>(List.of(request + " HTTP/1.1", "Host: 127.0.0.1", "Accept: text/event-stream"));
        lines.addAll(List.of(requestHeaders));
        socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(UTF_8));
        in = new BufferedInputStream(socket.getInputStream());
        status = httpLine().split(" ", -1)[1];
        for (String line = httpLine(); !line.isEmpty(); line = httpLine()) {
            String[] header = line.split(": ", 2);
            headers.put(header[0], header[1]);
        }
    }

    /** The next event, or null if the response has ended properly. */
    Event next() throws IOException {
        Event event = frame();
        while (event != null && event.data() == null) {
            event = frame();
        }
        return event;
    }

    List<String> data(int count) throws IOException {
        List<String> data = new ArrayList<>();
        while (data.size() < count) {
            data.add(next().data());
        }
        return data;
    }

    /** Up to the next empty line. Its data is null if that was a comment or a position. */
    Event frame() throws IOException {
        if (body == null) {
            InputStream bytes =
                    "gzip".equals(headers.get("Content-Encoding")) ? new Unzipped(new Chunks()) : new Chunks();
            body = new BufferedReader(new InputStreamReader(bytes, UTF_8));
        }
        String name = "message";
        String data = null;
        String id = lastEventId;
        for (String line = body.readLine(); line != null; line = body.readLine()) {
            if (line.isEmpty()) {
                lastEventId = data == null ? lastEventId : id; // as in Firefox
                return new Event(name, lastEventId, name.equals("position") ? null : data);
            }
            String[] field = line.split(": ?", 2);
            switch (field[0]) {
                case "" -> comments++;
                case "id" -> id = field[1];
                case "event" -> name = field[1];
                case "data" -> data = data == null ? field[1] : data + "\n" + field[1];
                default -> throw new AssertionError("Not a field: " + line);
            }
        }
        return null;
    }

    private String httpLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The response was cut off");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private final class Chunks extends InputStream {
        private ByteArrayInputStream chunk = new ByteArrayInputStream(new byte[0]);

        @Override
        public int read() throws IOException {
            return filled().read();
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            return filled().read(into, offset, length);
        }

        private InputStream filled() throws IOException {
            if (chunk.available() == 0) {
                chunk = new ByteArrayInputStream(in.readNBytes(Integer.parseInt(httpLine(), 16)));
                httpLine();
            }
            return chunk;
        }
    }

    /** Does not claim to have more, which would make the reader wait for it. */
    private static final class Unzipped extends GZIPInputStream {
        Unzipped(InputStream zipped) throws IOException {
            super(zipped);
        }

        @Override
        public int available() {
            return 0;
        }
    }
}
