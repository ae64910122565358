package dev.ringbuffer.spring.internal.codec;

import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.FailedEvent;
import dev.ringbuffer.spring.RingConfigurationException;
import dev.ringbuffer.spring.internal.config.CodecSource;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.json.EventJson;
import dev.ringbuffer.spring.internal.json.JsonBytes;
import dev.ringbuffer.spring.internal.registry.EventTypes;
import dev.ringbuffer.spring.internal.registry.GroupSettings;
import dev.ringbuffer.spring.internal.registry.ManagedRing;
import dev.ringbuffer.spring.internal.registry.RingNames;
import dev.ringbuffer.spring.internal.registry.RingRegistry;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;

/** Chooses each ring's codec. A dead letter's event is stored as its own ring would do it. */
public final class Codecs implements CodecSource, SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final EventJson views;
    private final Supplier<JsonBytes> json;
    private final Supplier<RingRegistry> registry;
    private final Set<String> lettersByType = ConcurrentHashMap.newKeySet();
    private final Map<Class<?>, Codec<Object>> byType = new ConcurrentHashMap<>();

    public Codecs(ConfigurableListableBeanFactory beans, EventJson views) {
        this.beans = beans;
        this.views = views;
        this.registry = SingletonSupplier.of(() -> beans.getBean(RingRegistry.class)); // which needs the rings' factory
        this.json = SingletonSupplier.of(() -> JsonBytes.of(beans)); // late, since the mapper's beans may use a ring
    }

    @Override
    public Codec<Object> codecOf(String ring, Class<?> type, @Nullable String bean) {
        if (bean != null) {
            return named(ring, type, bean);
        } else if (type == Object.class) {
            throw new RingConfigurationException(
                    "Ring '%s' has events or dead letters in a file, but no type to read them back as.".formatted(ring),
                    "Set %s to the events' class, or to a supertype of theirs other than Object. For letters that no ring sends any more, use dev.ringbuffer.spring.FailedEvent."
                            .formatted(RingNames.property(ring, "type")));
        } else if (needsJson(type) && !JsonBytes.isAvailable(beans.getBeanClassLoader())) {
            throw new RingConfigurationException(
                    "Ring '%s' has events or dead letters in a file, which stores a %s as JSON, but Jackson is not on the class path."
                            .formatted(ring, type.getTypeName()),
                    "Add spring-boot-starter-json, or name a Codec bean in %s."
                            .formatted(RingNames.property(ring, "journal.codec")));
        }

        if (type == FailedEvent.class) {
            lettersByType.add(ring);
        }
        return of(type);
    }

    private static boolean needsJson(Class<?> type) {
        return type != byte[].class && type != String.class && type != FailedEvent.class;
    }

    @SuppressWarnings("unchecked")
    private Codec<Object> named(String ring, Class<?> type, String bean) {
        String key = RingNames.property(ring, "journal.codec") + "=" + bean;
        if (!beans.containsBean(bean) || !(beans.getBean(bean) instanceof Codec<?> codec)) {
            throw new RingConfigurationException(
                    "Ring '%s': %s names no bean that is a Codec.".formatted(ring, key),
                    "Declare one of that name. The Codec beans are %s."
                            .formatted(List.of(beans.getBeanNamesForType(Codec.class, true, false))));
        }
        Class<?> events =
                ResolvableType.forInstance(codec).as(Codec.class).getGeneric(0).toClass();
        if (!EventTypes.mayOverlap(type, events)) {
            throw ManagedRing.mismatch(ring, type, key, events);
        }
        return (Codec<Object>) codec;
    }

    private Codec<Object> of(Class<?> type) {
        return byType.computeIfAbsent(type, this::make);
    }

    private Codec<Object> make(Class<?> type) {
        if (type == byte[].class) {
            return new Pair(byte[].class::cast, bytes -> bytes);
        } else if (type == String.class) {
            return new Pair(
                    text -> ((String) text).getBytes(StandardCharsets.UTF_8),
                    bytes -> new String(bytes, StandardCharsets.UTF_8));
        } else if (type == FailedEvent.class) {
            return new LetterCodec(name -> registry.get().find(name), this::of);
        } else if (type == CapturedCall.class) {
            return new CallCodec(views);
        }
        return new JsonCodec(json, new Subtypes(type, beans.getBeanClassLoader()));
    }

    private Codec<Object> of(ManagedRing ring) {
        return ring.file()
                .<Codec<Object>>map(file -> new Pair(file::encode, file::decode))
                .orElseGet(() -> of(ring.type()));
    }

    private record Pair(Function<Object, byte[]> encoder, Function<byte[], Object> decoder) implements Codec<Object> {

        @Override
        public byte[] encode(Object event) {
            return encoder.apply(event);
        }

        @Override
        public Object decode(byte[] bytes) {
            return decoder.apply(bytes);
        }
    }

    /** Finds the beans now, since none can be fetched during shutdown. */
    @Override
    public void afterSingletonsInstantiated() {
        if (byType.containsKey(FailedEvent.class)) {
            registry.get().all().stream()
                    .filter(this::sendsLettersByType)
                    .forEach(ring -> codecOf(ring.name(), ring.type(), null));
        }
        if (byType.containsKey(CapturedCall.class)) {
            views.prepare();
        }
        if (byType.values().stream().anyMatch(JsonCodec.class::isInstance)) {
            JsonBytes unused = json.get();
        }
    }

    /** Whether it is in memory, and its events get into a file as letters. */
    private boolean sendsLettersByType(ManagedRing ring) {
        return ring.file().isEmpty()
                && Stream.concat(
                                Stream.of(ring.settings()),
                                ring.settings().groups().values().stream().map(GroupSettings::settings))
                        .map(settings -> settings.keys(ConsumerKeys.class).getDeadLetter())
                        .filter(Objects::nonNull)
                        .map(name -> registry.get().find(name))
                        .anyMatch(target ->
                                target != null && target.file().isPresent() && lettersByType.contains(target.name()));
    }
}
