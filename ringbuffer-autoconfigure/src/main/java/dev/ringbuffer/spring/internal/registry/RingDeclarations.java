package dev.ringbuffer.spring.internal.registry;

import dev.ringbuffer.NamedRing;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The rings that the properties name. */
public interface RingDeclarations {

    /** The settings for a ring, which may be a {@code @Bean} that no property names. */
    RingSettings settings(String name, NamedRing ring);

    /** Whether this bean, which exists by now, is only a second name for a {@code @Bean} ring. */
    boolean isAlias(String beanName);

    /** The bean that the properties define for this name, if they do. */
    @Nullable
    String beanName(String ring);

    /** Every name under {@code ringbuffer.rings}. */
    Collection<String> names();
}
