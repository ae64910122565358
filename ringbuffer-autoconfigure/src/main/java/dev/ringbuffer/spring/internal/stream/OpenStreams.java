package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.internal.sync.Daemons;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import dev.ringbuffer.spring.internal.json.EventJson;
import java.util.IdentityHashMap;
import java.util.List;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;

/**
 * The streams of one context. A journal has a thread for as long as it has a stream. All end as the context begins to
 * close, since a graceful shutdown would wait for them.
 */
public final class OpenStreams implements ApplicationListener<ContextClosedEvent> {

    private final ApplicationContext context;
    private final EventJson json;
    private final StreamLog log = new StreamLog();

    // Guarded by this.
    private final IdentityHashMap<Journal<?>, Broadcast> broadcasts = new IdentityHashMap<>();
    private boolean closed;

    public OpenStreams(ApplicationContext context, EventJson json) {
        this.context = context;
        this.json = json;
    }

    /** Serves a stream whose opening has been sent. During a shutdown it ends at once, which makes its client retry. */
    void serve(EventStream stream, Position position, Outlet outlet) {
        if (!add(stream.journal(), new Client(position, outlet, stream.heartbeat()))) {
            outlet.abort();
        }
    }

    private synchronized boolean add(Journal<?> journal, Client client) {
        if (!closed) {
            Broadcast broadcast = broadcasts.computeIfAbsent(journal, this::start);
            client.outlet.onChange(broadcast::wake);
            broadcast.add(client);
        }
        return !closed;
    }

    private Broadcast start(Journal<?> journal) {
        Broadcast broadcast = new Broadcast(journal, json, log);
        Thread thread = Daemons.create("ringbuffer-stream-" + journal.name(), () -> {
            while (keeps(journal, broadcast)) {
                broadcast.round();
            }
        });
        thread.setContextClassLoader(context.getClassLoader());
        thread.start();
        return broadcast;
    }

    private synchronized boolean keeps(Journal<?> journal, Broadcast broadcast) {
        boolean empty = broadcast.isEmpty(); // a client comes only under this lock
        if (empty) {
            broadcasts.remove(journal);
        }
        return !empty;
    }

    @Override
    public void onApplicationEvent(ContextClosedEvent event) {
        if (event.getApplicationContext() == context) { // and not a child
            close().forEach(Broadcast::abort);
        }
    }

    private synchronized List<Broadcast> close() {
        closed = true;
        return List.copyOf(broadcasts.values());
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }
}
