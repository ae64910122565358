package dev.ringbuffer.journal;

import dev.ringbuffer.internal.Loan;
import dev.ringbuffer.internal.feed.Envelope;
import dev.ringbuffer.internal.feed.Hand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The events that a journal in a file has lent. Each is unfinished in the file until its loan is finished. */
final class Loans {

    private final class Lent implements Loan {

        private final Hand hand;
        private final long position;

        Lent(Hand hand, long position) {
            this.hand = hand;
            this.position = position;
        }

        @Override
        public Object event() {
            return Envelope.open(hand.get(0));
        }

        @Override
        public void finish() {
            hand.finish(1);
        }

        @Override
        public boolean giveBack() {
            if (position < store.oldest()) { // cleared or overwritten meanwhile
                finish();
                return false;
            }
            returned.put(position, this);
            return true;
        }
    }

    private final ConcurrentNavigableMap<Long, Lent> returned = new ConcurrentSkipListMap<>();

    private final Store store;

    Loans(Store store) {
        this.store = store;
    }

    @Nullable
    Loan lendIf(Reader reader, Predicate<Object> test) {
        Hand hand = new Hand();
        reader.progress.prepare(hand);
        Object item = reader.takeIf(oldest -> test.test(Envelope.open(oldest)), hand);
        return item == null ? null : new Lent(hand, reader.progress.startOf(hand));
    }

    List<Loan> lendReturned() {
        List<Loan> loans = new ArrayList<>();
        for (Map.Entry<Long, Lent> first; (first = returned.pollFirstEntry()) != null; ) {
            loans.add(first.getValue());
        }
        return loans;
    }

    /** Discards the oldest event that was given back, and returns whether there was one. */
    boolean discardReturned(Readers readers) {
        Map.Entry<Long, Lent> first = returned.pollFirstEntry();
        if (first != null) {
            readers.discardTaken(first.getKey());
            first.getValue().finish();
        }
        return first != null;
    }
}
