package dev.ringbuffer.demo;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A loopback port that leads to another, and can be unplugged. */
final class Cable implements AutoCloseable {

    private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new ArrayList<>();
    private boolean plugged = true;

    Cable(int port) throws IOException {
        inBackground(() -> {
            while (!entrance.isClosed()) {
                connect(entrance.accept(), port);
            }
        });
    }

    String url() {
        return "http://127.0.0.1:" + entrance.getLocalPort() + "/";
    }

    /** Cuts the open connections. New ones wait. */
    synchronized void unplug() throws IOException {
        plugged = false;
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    synchronized void plugIn() {
        plugged = true;
        notifyAll();
    }

    private synchronized void connect(Socket near, int port) throws IOException, InterruptedException {
        while (!plugged) {
            wait();
        }
        Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
        sockets.addAll(List.of(near, far));
        inBackground(() -> carry(near, far));
        inBackground(() -> carry(far, near));
    }

    private static void carry(Socket from, Socket to) throws IOException {
        try (to) {
            from.getInputStream().transferTo(to.getOutputStream());
        }
    }

    @Override
    public void close() throws IOException {
        entrance.close();
        unplug();
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException | InterruptedException expected) {
                // unplugged
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
