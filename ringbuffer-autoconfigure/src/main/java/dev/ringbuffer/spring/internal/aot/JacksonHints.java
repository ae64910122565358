package dev.ringbuffer.spring.internal.aot;

import static org.springframework.aot.hint.MemberCategory.INVOKE_DECLARED_CONSTRUCTORS;
import static org.springframework.aot.hint.MemberCategory.INVOKE_PUBLIC_METHODS;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ReflectionHints;

/** The parts of Jackson, 2 or 3, that the {@code json} package reaches by reflection. */
final class JacksonHints {

    private static final List<String> PACKAGES = List.of("tools.jackson.databind.", "com.fasterxml.jackson.databind.");
    private static final List<String> CALLED =
            List.of("ObjectMapper", "ObjectReader", "cfg.MapperBuilder", "module.SimpleModule");
    private static final List<String> PARAMETERS =
            List.of("Module", "JacksonModule", "JsonSerializer", "ValueSerializer");

    private JacksonHints() {}

    static void register(ReflectionHints hints, @Nullable ClassLoader loader) {
        for (String root : PACKAGES) {
            CALLED.forEach(name -> hints.registerTypeIfPresent(
                    loader, root + name, INVOKE_DECLARED_CONSTRUCTORS, INVOKE_PUBLIC_METHODS));
            PARAMETERS.forEach(name -> hints.registerTypeIfPresent(loader, root + name));
            hints.registerTypeIfPresent(loader, root + "ser.std.NullSerializer", type -> type.withField("instance"));
            hints.registerTypeIfPresent(
                    loader,
                    root + "DeserializationFeature",
                    type -> type.withField("USE_BIG_DECIMAL_FOR_FLOATS").withField("FAIL_ON_UNKNOWN_PROPERTIES"));
        }
    }
}
