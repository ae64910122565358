package dev.ringbuffer.spring.internal.aot;

import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingEvent;
import dev.ringbuffer.spring.internal.annotation.Annotations;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/** What one application's rings need: the classes of its events, and what its expressions read. */
public final class ApplicationHints implements RuntimeHintsRegistrar {

    /**
     * What the properties name.
     *
     * @param events the classes of events
     * @param errors the classes that are only looked up by name
     * @param keys the expressions that have an event as their root
     */
    public record Named(List<Class<?>> events, List<Class<?>> errors, List<String> keys) {}

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Named named;

    public ApplicationHints(ConfigurableListableBeanFactory beans, Environment environment, Named named) {
        this.beans = beans;
        this.environment = environment;
        this.named = named;
    }

    @Override
    public void registerHints(RuntimeHints runtimeHints, @Nullable ClassLoader loader) {
        ReflectionHints hints = runtimeHints.reflection();
        Stream.concat(named.events.stream(), named.errors.stream()).forEach(hints::registerType);

        ApplicationClasses application = new ApplicationClasses(beans);
        Declarations declarations = new Declarations(beans);
        EventHints events = new EventHints(hints, application);
        List.of(CapturedCall.class, FailedEvent.class).forEach(events::register);
        named.events.forEach(events::register);
        declarations.eventClasses().forEach(events::register);
        application
                .all()
                .filter(type -> !Annotations.on(type, RingEvent.class).isEmpty())
                .forEach(events::register);

        List<String> others = new ArrayList<>(named.keys);
        for (RingCapture capture : declarations.captures().toList()) { // payloads first, since they make more events
            new ExpressionHints(hints, application, beans)
                    .register(environment.resolvePlaceholders(capture.payload()), events.classes())
                    .forEach(events::register);
            others.add(environment.resolvePlaceholders(capture.condition()));
        }
        others.forEach(source -> new ExpressionHints(hints, application, beans).register(source, events.classes()));
    }
}
