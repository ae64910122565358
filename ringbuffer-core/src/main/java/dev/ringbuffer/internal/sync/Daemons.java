package dev.ringbuffer.internal.sync;

/** The library's own threads. */
public final class Daemons {

    private Daemons() {}

    /** An unstarted daemon thread that has none of the calling thread's inheritable thread-locals. */
    public static Thread create(String name, Runnable task) {
        Thread thread = new Thread(null, task, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }
}
