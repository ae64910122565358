package dev.ringbuffer.spring.internal.aot;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
import org.springframework.util.ClassUtils;

/** The classes in and below the package of the {@code @SpringBootApplication}, since events are not beans. */
final class ApplicationClasses {

    private final List<Class<?>> classes = new ArrayList<>();

    ApplicationClasses(ConfigurableListableBeanFactory beans) {
        if (AutoConfigurationPackages.has(beans)) {
            AutoConfigurationPackages.get(beans).forEach(name -> scan(name, beans));
        }
    }

    private void scan(String packageName, ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        MetadataReaderFactory readers = new SimpleMetadataReaderFactory(loader);
        String pattern = "classpath*:" + ClassUtils.convertClassNameToResourcePath(packageName) + "/**/*.class";
        try {
            for (Resource file : new PathMatchingResourcePatternResolver(loader).getResources(pattern)) {
                String name = readers.getMetadataReader(file).getClassMetadata().getClassName();
                try {
                    Class<?> type = ClassUtils.forName(name, loader);
                    if (type.getCanonicalName() != null) { // a hint cannot name a local or anonymous class
                        classes.add(type);
                    }
                } catch (ClassNotFoundException | LinkageError e) {
                    // It needs a library that is absent, so no event is of it.
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Stream<Class<?>> all() {
        return classes.stream();
    }

    /** What else a value of this type may be: what it permits, wherever that is, and the application's subtypes. */
    Stream<Class<?>> below(Class<?> type) {
        if (type.isSealed()) {
            return Stream.of(type.getPermittedSubclasses());
        }
        return all().filter(other -> type != Object.class && type != other && type.isAssignableFrom(other));
    }
}
