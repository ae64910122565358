package dev.ringbuffer.spring.internal.codec;

import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.spring.CapturedCall;
import dev.ringbuffer.spring.StoredError;
import dev.ringbuffer.spring.internal.json.EventJson;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonWriter;

/**
 * A {@link CapturedCall}, as the endpoint shows it. Its arguments and result have no known type, and come back as
 * JSON's.
 */
final class CallCodec implements Codec<Object> {

    private final EventJson views;

    CallCodec(EventJson views) {
        this.views = views;
    }

    @Override
    public byte[] encode(Object event) {
        return JsonWriter.standard()
                .writeToString(views.of((CapturedCall) event))
                .getBytes(StandardCharsets.UTF_8);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Object decode(byte[] bytes) {
        Map<?, ?> call = (Map<?, ?>) views.parse(new String(bytes, StandardCharsets.UTF_8));
        return new CapturedCall(
                text(call, "method"),
                (List<@Nullable Object>) Objects.requireNonNullElse(call.get("arguments"), List.of()),
                call.get("result"),
                call.get("error") instanceof Map<?, ?> error
                        ? new StoredError(text(error, "class"), (String) error.get("message"))
                        : null,
                Instant.parse(text(call, "startedAt")),
                Duration.parse(text(call, "duration")));
    }

    private static String text(Map<?, ?> object, String key) {
        return (String) Objects.requireNonNull(object.get(key), key);
    }
}
