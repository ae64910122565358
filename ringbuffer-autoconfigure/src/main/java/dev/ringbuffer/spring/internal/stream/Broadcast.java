package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.internal.json.EventJson;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The clients of one journal, and the rounds in which one thread gives each of them a portion. */
final class Broadcast {

    private static final long LONGEST_WAIT = TimeUnit.MINUTES.toNanos(1);

    private final Journal<?> journal;
    private final EventJson json;
    private final StreamLog log;
    private final Watch watch;
    private final Set<Client> clients = ConcurrentHashMap.newKeySet();

    Broadcast(Journal<?> journal, EventJson json, StreamLog log) {
        this.journal = journal;
        this.json = json;
        this.log = log;
        this.watch = new Watch(journal);
    }

    void add(Client client) {
        clients.add(client);
        wake();
    }

    boolean isEmpty() {
        return clients.isEmpty();
    }

    /** Asks for another round. Safe from any thread, and waits for no round. */
    void wake() {
        watch.wake();
    }

    /** Serves every client once, and then waits until there may be more to do. */
    void round() {
        try {
            serveAndWait();
        } catch (Throwable e) { // the journal cannot be read, or memory ran out
            abort();
            log.failed(journal, e);
        }
    }

    private void serveAndWait() {
        String end = journal.end();
        Encoder encoder = new Encoder(json, log);
        long now = System.nanoTime();
        long wait = LONGEST_WAIT;
        boolean more = false;
        for (Client client : clients) {
            try {
                more |= client.outlet.isOpen() && client.serve(end, watch.isJournalClosed(), now, encoder);
            } catch (RuntimeException e) {
                client.outlet.abort();
                log.failed(journal, e);
            }
            wait = Math.min(wait, client.nanosToNextTurn(now));
        }
        clients.removeIf(client -> !client.outlet.isOpen());
        if (!more && !clients.isEmpty()) {
            watch.await(end, wait);
        }
    }

    /** Ends every stream now. Safe from any thread. */
    void abort() {
        clients.forEach(client -> client.outlet.abort());
        clients.removeIf(client -> !client.outlet.isOpen());
        wake();
    }
}
