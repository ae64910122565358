package dev.ringbuffer.spring.internal.aot;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What the starter looks up by name, whatever the application's rings are. */
public final class StarterHints implements RuntimeHintsRegistrar {

    /** A class without a hint would seem absent, and its feature would be off without a word. */
    private static final List<String> OPTIONAL = List.of(
            "java.util.concurrent.Flow$Publisher",
            "kotlin.reflect.full.KClasses",
            "kotlinx.coroutines.flow.Flow",
            "kotlinx.coroutines.reactor.MonoKt",
            "org.reactivestreams.Publisher",
            "reactor.core.publisher.Mono",
            "org.slf4j.MDC",
            "io.micrometer.context.ContextSnapshot",
            "org.springframework.transaction.support.TransactionSynchronizationManager");

    private final ConfigurableEnvironment environment;

    public StarterHints(ConfigurableEnvironment environment) {
        this.environment = environment;
    }

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        ReflectionHints reflection = hints.reflection();
        OPTIONAL.forEach(name -> reflection.registerTypeIfPresent(loader, name));
        JacksonHints.register(reflection, loader);
        registerEnvironmentPrefix(reflection);
        if (ClassUtils.isPresent("org.springframework.boot.actuate.endpoint.annotation.Endpoint", loader)) {
            registerOwnAction(reflection);
        }
    }

    /** For {@code Written}. The class that has the getter is Boot's own, and another in Boot 4. */
    private void registerEnvironmentPrefix(ReflectionHints hints) {
        for (PropertySource<?> source : environment.getPropertySources()) {
            Method getter = ReflectionUtils.findMethod(source.getClass(), "getPrefix");
            if (source instanceof SystemEnvironmentPropertySource && getter != null) {
                hints.registerMethod(getter, ExecutableMode.INVOKE);
            }
        }
    }

    /** For {@code OwnAction}. Boot registers only the methods that are operations. */
    private static void registerOwnAction(ReflectionHints hints) {
        hints.registerType(
                TypeReference.of("dev.ringbuffer.spring.actuate.RingBuffersEndpoint"),
                type -> type.withMethod(
                        "act", TypeReference.listOf(String.class, String.class), ExecutableMode.INVOKE));
    }
}
