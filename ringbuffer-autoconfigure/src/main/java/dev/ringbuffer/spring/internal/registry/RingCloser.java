package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import dev.ringbuffer.internal.Stored;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;

/** Closes a ring's books when its bean is destroyed, which is after the beans that it was injected into. */
public final class RingCloser implements DestructionAwareBeanPostProcessor, DisposableBean {

    private final Map<String, ManagedRing> byBeanName = new ConcurrentHashMap<>();
    private final List<Runnable> closings = new CopyOnWriteArrayList<>();

    void atTheEnd(Runnable closing) {
        closings.add(closing);
    }

    void closeWith(String beanName, ManagedRing ring) {
        byBeanName.put(beanName, ring);
        ring.file().ifPresent(Stored::keepUntilReleased);
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return bean instanceof NamedRing;
    }

    @Override
    public void postProcessBeforeDestruction(Object bean, String beanName) {
        ManagedRing ring = byBeanName.get(beanName);
        if (ring != null) {
            ring.close();
        }
    }

    /** A post-processor is created before the application's beans, and so destroyed after them. */
    @Override
    public void destroy() {
        closings.forEach(Runnable::run);
        byBeanName.values().stream().distinct().forEach(ManagedRing::contextEnded);
    }
}
