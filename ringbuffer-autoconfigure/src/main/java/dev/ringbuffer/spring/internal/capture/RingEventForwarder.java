package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.internal.annotation.Annotations;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.annotation.ReactiveTypes;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.core.ResolvableType;

/** Puts published {@code @RingEvent} events into their rings. Event classes are not beans, so it meets them late. */
final class RingEventForwarder implements GenericApplicationListener {

    private static final class Route {

        private final EventWriter writer;

        /** Null without {@code afterCommit}. */
        private final @Nullable Transactions transactions;

        /** Null if no event can be in a reactive transaction. */
        private final @Nullable ReactiveWriter reactive;

        Route(EventWriter writer, @Nullable Transactions transactions) {
            this.writer = writer;
            this.transactions = transactions;
            this.reactive = transactions != null && ReactiveTypes.HAS_REACTOR ? new ReactiveWriter(writer) : null;
        }

        /** The publisher also gets the exception, unless the write was put off until the commit. */
        void forward(Object event, Object source) {
            rejectingFailures(() -> writer.check(event));
            if (reactive != null && reactive.holdForCommitOf(source, event)) {
                return;
            }
            Executor commit = transactions == null ? null : transactions.ofThreadOrWarn();
            if (commit == null) {
                rejectingFailures(() -> writer.write(event));
            } else {
                commit.execute(() -> writer.writeOrReject(event));
            }
        }

        private void rejectingFailures(Runnable step) {
            try {
                step.run();
            } catch (RuntimeException e) {
                writer.reject(e);
                throw e;
            }
        }
    }

    private final Map<Class<?>, Route[]> routes = new ConcurrentHashMap<>();
    private final Supplier<RingRegistry> registry;
    private final ConfigurableApplicationContext context;

    RingEventForwarder(Supplier<RingRegistry> registry, ConfigurableApplicationContext context) {
        this.registry = registry;
        this.context = context;
    }

    /** A payload may be declared as a supertype of the annotated class, so payloads are sorted out on arrival. */
    @Override
    public boolean supportsEventType(ResolvableType type) {
        return PayloadApplicationEvent.class.isAssignableFrom(type.toClass())
                || !Annotations.on(type.toClass(), RingEvent.class).isEmpty();
    }

    /** The transaction and the context to propagate are those of the publisher's thread. */
    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    @Override
    public void onApplicationEvent(ApplicationEvent published) {
        Object event = published instanceof PayloadApplicationEvent<?> wrapper ? wrapper.getPayload() : published;
        RuntimeException failure = null;
        for (Route route : routesOf(event.getClass())) {
            try {
                route.forward(event, published.getSource());
            } catch (RuntimeException e) {
                failure = e; // the other rings still get the event
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    /** Spring also hands a context's events to its ancestors. One of them may be the one with the ring. */
    private boolean isAncestorsRing(String name) {
        for (ApplicationContext above = context.getParent(); above != null; above = above.getParent()) {
            if (above.getBeansOfType(RingRegistry.class).values().stream()
                    .anyMatch(rings -> rings.find(name) != null)) {
                return registry.get().find(name) == null;
            }
        }
        return false;
    }

    private Route[] routesOf(Class<?> type) {
        Route[] known = routes.get(type);
        if (known == null) { // not computeIfAbsent: finding a ring may create beans, which may publish
            known = findRoutes(type);
            routes.put(type, known);
        }
        return known;
    }

    /** One for each ring, also if several of the event's supertypes name it. */
    private Route[] findRoutes(Class<?> type) {
        String user = "@RingEvent on " + type.getName();
        Map<ManagedRing, Route> found = new LinkedHashMap<>();
        for (RingEvent annotation : Annotations.on(type, RingEvent.class)) {
            String name = Placeholders.resolve(context.getEnvironment(), annotation.value(), user);
            if (!isAncestorsRing(name)) {
                found.computeIfAbsent(
                        registry.get().require(name, user),
                        ring -> new Route(
                                new EventWriter(ring, user),
                                Transactions.of(annotation.afterCommit(), context.getBeanFactory(), user)));
            }
        }
        return found.values().toArray(Route[]::new);
    }
}
