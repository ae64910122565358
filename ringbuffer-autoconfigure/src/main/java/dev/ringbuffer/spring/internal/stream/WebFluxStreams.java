package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.spring.EventStream;
import java.nio.charset.StandardCharsets;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Serves an {@link EventStream}, or a {@code Mono} of one, in WebFlux. */
public final class WebFluxStreams implements HandlerResultHandler, Ordered {

    private final OpenStreams streams;

    public WebFluxStreams(OpenStreams streams) {
        this.streams = streams;
    }

    /** Before Spring's own, which begin at 0. */
    @Override
    public int getOrder() {
        return -1;
    }

    @Override
    public boolean supports(HandlerResult result) {
        ResolvableType type = result.getReturnType();
        Object value = result.getReturnValue();
        // A suspending function gives a Mono, and does not declare one.
        return value instanceof EventStream
                || Misuse.isInAnEntity(value)
                || (value instanceof Mono && (isStream(type) || isStream(type.getGeneric())));
    }

    private static boolean isStream(ResolvableType type) {
        return EventStream.class.isAssignableFrom(type.toClass());
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult result) {
        Object value = result.getReturnValue();

        Mono<?> stream = value instanceof Mono<?> later ? later : Mono.justOrEmpty(value);
        return stream.doOnNext(Misuse::check)
                .flatMap(given -> serve((EventStream) given, exchange.getRequest(), exchange.getResponse()));
    }

    private Mono<Void> serve(EventStream stream, ServerHttpRequest request, ServerHttpResponse response) {
        Position position = new Position(stream, request.getHeaders().getFirst(Frames.LAST_EVENT_ID));
        HttpHeaders headers = response.getHeaders();
        headers.set(HttpHeaders.CONTENT_TYPE, Frames.CONTENT_TYPE);
        Frames.HEADERS.forEach((name, header) -> {
            if (headers.getFirst(name) == null) {
                headers.set(name, header);
            }
        });
        if (HttpMethod.HEAD.equals(request.getMethod())) {
            return Mono.empty();
        }
        ReactiveOutlet outlet = new ReactiveOutlet();
        return outlet.write(response, () -> {
            outlet.send(position.opening().getBytes(StandardCharsets.UTF_8));
            streams.serve(stream, position, outlet);
        });
    }
}
