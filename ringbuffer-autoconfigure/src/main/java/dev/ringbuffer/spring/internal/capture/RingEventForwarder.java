package dev.ringbuffer.spring.internal.capture;

import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.internal.annotation.Placeholders;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.GenericApplicationListener;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Puts published {@code @RingEvent} events into their rings. Event classes are not beans, so it meets them late. */
public final class RingEventForwarder implements GenericApplicationListener {

    private record Route(EventWriter writer, boolean afterCommit) {}

    private final Map<Class<?>, Optional<Route>> routes = new ConcurrentHashMap<>();
    private final RingRegistry registry;
    private final ApplicationContext context;

    public RingEventForwarder(RingRegistry registry, ApplicationContext context) {
        this.registry = registry;
        this.context = context;
    }

    /** A payload may be declared as a supertype of the annotated class, so payloads are sorted out on arrival. */
    @Override
    public boolean supportsEventType(ResolvableType type) {
        return PayloadApplicationEvent.class.isAssignableFrom(type.toClass()) || annotationOf(type.toClass()) != null;
    }

    /** The transaction and the context to propagate are those of the publisher's thread. */
    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }

    @Override
    public void onApplicationEvent(ApplicationEvent published) {
        Object event = published instanceof PayloadApplicationEvent<?> wrapper ? wrapper.getPayload() : published;
        Route route = routeOf(event.getClass());
        if (route == null) {
            return;
        }
        route.writer().check(event);
        if (route.afterCommit()) {
            Transactions.afterCommit().execute(() -> route.writer().write(event));
        } else {
            route.writer().write(event);
        }
    }

    /** Spring also hands a context's events to its ancestors. One of them may be the one with the ring. */
    private boolean isAncestorsRing(String name) {
        for (ApplicationContext above = context.getParent(); above != null; above = above.getParent()) {
            if (above.getBeansOfType(RingRegistry.class).values().stream()
                    .anyMatch(rings -> rings.find(name) != null)) {
                return registry.find(name) == null;
            }
        }
        return false;
    }

    private @Nullable Route routeOf(Class<?> type) {
        Optional<Route> route = routes.get(type);
        if (route == null) { // not computeIfAbsent: finding the ring may create beans, which may publish
            route = Optional.ofNullable(annotationOf(type)).map(annotation -> {
                String user = "@RingEvent on " + type.getName();
                String name = Placeholders.resolve(context.getEnvironment(), annotation.value(), user);
                return isAncestorsRing(name)
                        ? null
                        : new Route(new EventWriter(registry.require(name, user), user), annotation.afterCommit());
            });
            routes.put(type, route);
        }
        return route.orElse(null);
    }

    private static @Nullable RingEvent annotationOf(Class<?> type) {
        return AnnotatedElementUtils.findMergedAnnotation(type, RingEvent.class);
    }
}
