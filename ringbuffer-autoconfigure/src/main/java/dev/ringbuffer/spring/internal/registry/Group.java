package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.FailureHandler;
import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.Source;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** One reader of a ring: a feed with its listeners, settings, loops and counts. */
public final class Group {

    /** Where the events go that a listener gave up on. */
    @FunctionalInterface
    public interface DeadLetterSink {
        /** Returns whether it took the event. */
        boolean offer(String listener, Object event, Throwable error, boolean replayed);
    }

    private static final Log log = LogFactory.getLog(Group.class);

    private final String name;
    private final List<Group> leaders;
    private final RingSettings settings;
    private final Incurables incurables;
    private final Drainer drainer;
    private final Blockage blockage = new Blockage();
    private final List<FailureObserver> observers = new CopyOnWriteArrayList<>();
    private volatile DeadLetterSink deadLetters = (listener, event, error, replayed) -> false;
    private volatile BooleanSupplier deadLettersAreBlocked = () -> false;
    private volatile Runnable starter = () -> {};
    private volatile boolean awaitsTasks;

    /** No monitor, which would pin the carrier that a new loop on a virtual thread may need. */
    private final Lock starting = new ReentrantLock();

    private boolean held;
    private volatile boolean hasRun;

    Group(String name, List<Group> leaders, Source source, RingSettings settings) {
        this.name = name;
        this.leaders = leaders;
        this.settings = settings;
        this.incurables = new Incurables(settings.giveUpOn());
        this.drainer = new Drainer(source, drainSettings(), new Failures(), settings.key());
        if (!settings.autoStart()) {
            drainer.pause();
        }
    }

    public String name() {
        return name;
    }

    /** The names of the groups that must finish an event before this one gets it. */
    public List<String> after() {
        return leaders.stream().map(Group::name).toList();
    }

    /** Whether this group passes {@code test}, or one that it comes after does, however far back. */
    public boolean isOrFollows(Predicate<Group> test) {
        return test.test(this) || leaders.stream().anyMatch(leader -> leader.isOrFollows(test));
    }

    /** Its time would otherwise run out while it only waits for a leader. */
    private DrainSettings drainSettings() {
        DrainSettings own = settings.drain();
        Duration timeout = Stream.concat(Stream.of(own), leaders.stream().map(Group::drainSettings))
                .map(DrainSettings::shutdownTimeout)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return new DrainSettings(
                own.concurrency(), own.batchSize(), own.maxDelay(), own.waitStrategy(), own.retry(), timeout);
    }

    public boolean isDefault() {
        return name.equals(Groups.DEFAULT);
    }

    public RingSettings settings() {
        return settings;
    }

    public Drainer drainer() {
        return drainer;
    }

    public void setPaused(boolean paused) {
        if (paused) {
            drainer.pause();
        } else {
            drainer.resume();
        }
    }

    /** Whether {@code give-up-on} names this error, or one of its causes. */
    public boolean givesUpOn(Throwable error) {
        return incurables.match(error);
    }

    /** Tells the observers of events that a shutdown has left with no place to go. They have been counted. */
    public void abandon(List<Object> events) {
        tell(observer -> observer.abandoned(events));
    }

    public boolean isStopped() {
        return drainer.stats().state() == DrainStats.State.STOPPED;
    }

    public Blockage blockage() {
        return blockage;
    }

    /** Notes that a listener returns a future, and so needs some executor to be running. */
    public void markAsAwaitingTasks() {
        awaitsTasks = true;
    }

    public boolean awaitsTasks() {
        return awaitsTasks;
    }

    public void observe(FailureObserver observer) {
        observers.add(observer);
    }

    /** {@code blocked} tells whether it would refuse a letter now. */
    public void sendDeadLettersTo(DeadLetterSink sink, BooleanSupplier blocked) {
        deadLettersAreBlocked = blocked;
        deadLetters = sink;
    }

    /** Has {@code starter} run whenever a listener has been added, to start the loops if they are due. */
    public void startWith(Runnable starter) {
        this.starter = starter;
    }

    void startIfDue() {
        starter.run();
    }

    /** While it is held, as before its ring is ready and once that is being removed, its loops are not started. */
    void setHeld(boolean held) {
        starting.lock();
        try {
            this.held = held;
        } finally {
            starting.unlock();
        }
    }

    public void startUnlessHeld(Runnable start) {
        starting.lock();
        try {
            if (!held) {
                start.run();
                hasRun = true;
            }
        } finally {
            starting.unlock();
        }
    }

    public boolean hasRun() {
        return hasRun;
    }

    /** An observer that throws must neither silence the others nor change the event's fate. */
    private void tell(Consumer<FailureObserver> news) {
        for (FailureObserver observer : observers) {
            try {
                news.accept(observer);
            } catch (Throwable e) {
                log.warn("An observer of listener failures threw a "
                        + e.getClass().getName());
            }
        }
    }

    private final class Failures implements FailureHandler {

        @Override
        public boolean deadLetter(String listener, Object event, Throwable error) {
            return post(listener, event, error, false);
        }

        @Override
        public boolean deadLetterAgain(String listener, Object event, Throwable error) {
            return post(listener, event, error, true);
        }

        private boolean post(String listener, Object event, Throwable error, boolean replayed) {
            try {
                return deadLetters.offer(listener, event, error, replayed);
            } finally {
                try {
                    tell(observer -> observer.gaveUp(listener, error));
                } catch (VirtualMachineError e) {
                    // A letter that was taken must not count as failed too.
                }
            }
        }

        @Override
        public void gaveUp(String listener, Throwable error) {
            // Observers hear of it in deadLetter, so that a dump of the dead-letter ring has the event.
        }

        @Override
        public boolean isIncurable(Throwable error) {
            return givesUpOn(error);
        }

        @Override
        public boolean lettersAreBlocked() {
            return deadLettersAreBlocked.getAsBoolean();
        }

        @Override
        public void retrying(String listener, Throwable error) {
            tell(observer -> observer.retrying(listener, error));
        }

        @Override
        public void abandoned(List<Object> events) {
            abandon(events);
        }

        @Override
        public void loopDied(Throwable error) {
            tell(observer -> observer.loopDied(error));
        }
    }
}
