package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.Mode;
import dev.ringbuffer.NamedRing;
import dev.ringbuffer.drain.Backlog;
import dev.ringbuffer.drain.DrainStats;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.internal.AbstractRing;
import dev.ringbuffer.internal.Conflation;
import dev.ringbuffer.internal.Model;
import dev.ringbuffer.internal.Oldest;
import dev.ringbuffer.internal.Source;
import dev.ringbuffer.internal.Stored;
import dev.ringbuffer.spring.ConsumerStats;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.expression.KeyExpression;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;

/** A ring of the application, with its kind, its settings, its groups and its attachments. */
public final class ManagedRing {

    private static final Log log = LogFactory.getLog(ManagedRing.class);
    private static final int VIEW_SHARE_OF_HEAP = 16;
    private static final int VIEW_BYTES_AN_EVENT = 1024;

    private final String name;
    private final NamedRing ring;

    /** The ring itself, if {@link #ring} is a proxy. */
    private final NamedRing target;

    private final RingKind kind;
    private final RingSettings settings;
    private final Class<?> type;
    private final RingGroups groups;
    private final Set<Feature> features = ConcurrentHashMap.newKeySet();
    private final List<Attachment> attachments = new CopyOnWriteArrayList<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Shared by a model and the rings that are made like it. */
    private final Copies copies;

    private volatile boolean holdsDeadLetters;

    ManagedRing(String name, NamedRing ring, RingSettings settings, Class<?> declaredType) {
        this(name, ring, settings, declaredType, new Copies(name));
    }

    private ManagedRing(String name, NamedRing ring, RingSettings settings, Class<?> declaredType, Copies copies) {
        this.copies = copies;
        this.name = name;
        this.ring = ring;
        this.kind = RingKind.of(ring);
        this.settings = settings;
        this.type = kind.eventType(declaredType);
        this.target = targetOf(ring);
        this.groups = new RingGroups(this, target);
        KeyFit.check(this);
        if (target instanceof Conflation conflation) {
            conflation.onKeyFailure(this::keyFailed);
        }
        file().ifPresent(file -> file.onUnfitEvent(this::eventWasUnfit));
    }

    /** The ring behind a proxy, or else the ring. */
    public static NamedRing targetOf(NamedRing ring) {
        return AopProxyUtils.getSingletonTarget(ring) instanceof NamedRing behind ? behind : ring;
    }

    private void eventWasUnfit(String why, Throwable error) {
        attachments.forEach(attachment -> attachment.rejected("The journal's codec", () -> why, error));
    }

    private void keyFailed(Throwable error) {
        attachments.forEach(attachment -> attachment.rejected("conflate-by", this::describeKeyFailure, error));
    }

    private String describeKeyFailure() {
        KeyExpression key = settings.key();
        return key == null ? "The key could not be computed." : "The key " + key.source() + " could not be computed.";
    }

    /** An empty ring with this one's settings, and no listeners yet. Null unless this is an object ring from a builder.
     */
    @Nullable
    ManagedRing another(String otherName) {
        return target instanceof Model model
                ? new ManagedRing(otherName, (NamedRing) model.another(otherName), settings, type, copies)
                : null;
    }

    Copies copies() {
        return copies;
    }

    /** Its own name, or that of the ring which it was made like. */
    public String modelName() {
        return copies.model;
    }

    /** Empty if its events are only in memory. */
    public Optional<Stored> file() {
        return target instanceof Stored stored ? Optional.of(stored) : Optional.empty();
    }

    /** Whether what it holds will still be there after the process. */
    public boolean isDurable() {
        return file().filter(file -> !file.isGone()).isPresent();
    }

    public String name() {
        return name;
    }

    /** A test's mock gets what is captured, but has no listeners and no counts. */
    public boolean isMock() {
        return ring.name() == null;
    }

    public NamedRing ring() {
        return ring;
    }

    public RingKind kind() {
        return kind;
    }

    public RingSettings settings() {
        return settings;
    }

    /** The class of the events; {@code Object} if any will do. */
    public Class<?> type() {
        return type;
    }

    public RingGroups groups() {
        return groups;
    }

    /**
     * The group of polls and of listeners that name none.
     *
     * @throws IllegalStateException if this is a journal that has only others
     */
    public Group defaultGroup() {
        return groups.getDefault();
    }

    public List<Drainer> drainers() {
        return groups.all().stream().map(Group::drainer).toList();
    }

    /** Adds a listener to the default group, and starts the loops if they are due. */
    public void listen(Listener listener) {
        if (!isMock()) {
            listen(defaultGroup(), listener);
        }
    }

    public void listen(Group group, Listener listener) {
        synchronized (this) {
            kind.checkRoomFor(this, listener);
            group.drainer().add(listener);
        }
        group.startIfDue();
    }

    /** Has {@code binding} add an annotated listener to this ring, and to each that is made like it, now or later. */
    public void bind(Consumer<ManagedRing> binding) {
        binding.accept(this);
        copies.bind(binding);
    }

    /** Fails if a group's key cannot be computed for the events of a {@code user}, such as a listener. */
    public void checkKeyFits(String group, String user, Class<?> events) {
        KeyFit.checkFits(this, settings.ofGroup(GroupNames.orDefault(group)), user, events);
    }

    public boolean hasListeners() {
        return groups.all().stream().anyMatch(group -> group.drainer().hasListeners());
    }

    /** Notes that some ring names this one as its {@code dead-letter}. */
    public void markAsDeadLetterRing() {
        holdsDeadLetters = true;
    }

    public boolean holdsDeadLetters() {
        return holdsDeadLetters;
    }

    /**
     * Whether an event that leaves this ring unread is a loss to report: it has listeners, has
     * events that they set aside, or holds dead letters.
     * Otherwise it may be a history, whose job is to overwrite, and whose contents simply end with the process.
     */
    public boolean owesDelivery() {
        return holdsDeadLetters || hasListeners() || drainStats().inFlight() > 0;
    }

    /**
     * Counts an event as rejected that {@code user}, such as an annotation, could not make or write, and has the log say
     * so by shutdown at the latest. It does not log on the caller's thread.
     *
     * @param why one or more sentences that quote no event; asked for only if the log shows this failure
     */
    public void reject(String user, Supplier<String> why, Throwable error) {
        countRejected();
        attachments.forEach(attachment -> attachment.rejected(user, why, error));
    }

    /** Counts an event that could not even be offered. Allocates nothing. */
    public void countRejected() {
        if (target instanceof AbstractRing counted) {
            counted.countRejected();
        }
    }

    /** Whether a full ring makes room by losing its oldest event. */
    public boolean overwrites() {
        return target instanceof AbstractRing known ? known.overwrites() : ring.mode() == Mode.OVERWRITE;
    }

    /** Whether overwriting is the ring's job, and so no loss to report. */
    public boolean overwriteExpected() {
        return isHistory() || (conflates() && !holdsDeadLetters);
    }

    private boolean isHistory() {
        return overwrites() && !owesDelivery();
    }

    public boolean conflates() {
        return target instanceof Conflation;
    }

    public Backlog backlog() {
        return groups.all().stream().map(this::backlogOf).reduce(Sums::of).orElse(Sums.NO_BACKLOG);
    }

    /** A history waits for nobody, so its events have no age. */
    Backlog backlogOf(Group group) {
        Drainer drainer = group.drainer();
        boolean history = overwrites()
                && !holdsDeadLetters
                && !drainer.hasListeners()
                && drainer.stats().inFlight() == 0;
        return history ? Sums.NO_BACKLOG : drainer.backlog();
    }

    /** The way to the oldest event, if this is an object ring from a builder, and has a default group. */
    public Optional<Oldest> oldest() {

        return target instanceof Oldest oldest && !groups.lackDefault() ? Optional.of(oldest) : Optional.empty();
    }

    /** A condition that comes true when all that the ring holds now has left it. Only for a ring from a builder. */
    public BooleanSupplier mark() {
        return ((Source) target).feed().mark();
    }

    public DrainStats drainStats() {
        return drainers().stream().map(Drainer::stats).reduce(Sums::of).orElse(Sums.NEVER_DRAINED);
    }

    public ConsumerStats consumerStats() {
        return Sums.of(drainStats(), backlog());
    }

    public Loss loss() {
        return Loss.of(ring.stats(), drainStats());
    }

    /** The newest {@code limit} events, oldest first, as far as a view of them is safe for the heap. Consumes nothing. */
    public List<?> newest(int limit) {
        long bytes = Runtime.getRuntime().maxMemory() / VIEW_SHARE_OF_HEAP;
        return kind.newest(target, (int) Math.min(limit, bytes / VIEW_BYTES_AN_EVENT), bytes);
    }

    /**
     * Shows every event that waits, for its key or in the ring, oldest first, without holding copies of them all.
     * Consumes nothing.
     */
    public void showAll(Consumer<Object> viewer) {
        if (!groups.areNamed() || overwrites()) { // a rejecting journal still has them
            drainers().forEach(drainer -> drainer.setAside().forEach(viewer));
        }
        kind.showAll(target, closed.get(), viewer);
    }

    /** Whether a value declared as {@code other} can ever be one of this ring's events. */
    public boolean mayHold(Class<?> other) {
        return EventTypes.mayOverlap(type, ClassUtils.resolvePrimitiveIfNecessary(other));
    }

    /** The error for a {@code user} of this ring, such as an annotation. {@code problem} is what that user does. */
    public RingConfigurationException refuse(String user, String problem, String fix) {
        return new RingConfigurationException("%s, for ring '%s', %s.".formatted(user, name(), problem), fix);
    }

    /** The error for a {@code user} whose {@code other} type does not go with this ring's. */
    public RingConfigurationException mismatch(String user, Class<?> other) {
        return kind.mismatch(this, user, other);
    }

    public static RingConfigurationException mismatch(String ring, Class<?> type, String user, Class<?> other) {
        return new RingConfigurationException(
                "Ring '%s' holds %s, but %s is for %s.".formatted(ring, type.getTypeName(), user, other.getTypeName()),
                "Use %s there, or change %s.".formatted(type.getSimpleName(), RingNames.property(ring, "type")));
    }

    void attachOnce(Feature feature) {
        if (!isMock() && features.add(feature)) {
            attachments.add(feature.attachTo(this));
        }
    }

    /** Closes the ring and, unless it is in a file, discards what its listeners left, once. */
    void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        if (isDurable()) {
            file().ifPresent(Stored::release); // which makes the clearing below do nothing
        }
        kind.closeKeepingContents(ring);
        tell(Attachment::beforeDiscarding);
        ring.close();
        if (owesDelivery()) {
            ring.clear();
        }
        file().ifPresent(Stored::release);
        tell(Attachment::closed);
    }

    void contextEnded() {
        tell(Attachment::contextEnded);
    }

    /** An attachment that throws must not keep the ring's losses from being counted and logged. */
    private void tell(Consumer<Attachment> news) {
        for (Attachment attachment : attachments) {
            try {
                news.accept(attachment);
            } catch (Throwable e) {
                log.error("Ring '%s' met a %s while closing"
                        .formatted(name, e.getClass().getName()));
            }
        }
    }

    void detachAll() {
        attachments.forEach(Attachment::detach);
    }
}
