package dev.ringbuffer.spring.internal.stream;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.core.publisher.Sinks;

/** A WebFlux response, which is ready while the server asks for more. */
final class ReactiveOutlet implements Outlet {

    /** A server asks for a number of buffers ahead, so their size bounds what a client that never reads can hold. */
    private static final int MAX_BUFFER = 8 * 1024;

    /** The server does not say whether a client reads. One that does sees its stream end properly within this. */
    private static final Duration TIME_TO_END = Duration.ofMillis(250);

    private final Sinks.Empty<Void> aborted = Sinks.empty();
    private volatile @Nullable FluxSink<ByteBuffer> body;
    private volatile Runnable wake = () -> {};

    /** The body has ended, and the server has written it. WebTestClient says the second before it reads the body. */
    private volatile boolean ended;

    private volatile boolean written;

    /** Writes the response from this outlet, which can be used from the time of {@code subscribed}. */
    Mono<Void> write(ServerHttpResponse response, Runnable subscribed) {
        Flux<ByteBuffer> buffers = Flux.create(sink -> {
            body = sink.onRequest(count -> wake.run()).onDispose(() -> {
                ended = true;
                wake.run();
            });
            subscribed.run();
        });
        return response.writeAndFlushWith(
                        buffers.map(buffer -> Mono.just(response.bufferFactory().wrap(buffer))))
                .or(aborted.asMono().then(Mono.delay(TIME_TO_END)).then(Mono.fromRunnable(() -> disconnect(response))))
                .doFinally(signal -> {
                    written = true;
                    if (signal != SignalType.ON_COMPLETE) {
                        ended = true;
                    }
                    wake.run();
                });
    }

    private FluxSink<ByteBuffer> body() {
        return Objects.requireNonNull(body);
    }

    /** Reactor Netty keeps a request active until its last byte is out, and its response is also its connection. */
    private static void disconnect(ServerHttpResponse response) {
        Object own;
        try {
            own = ServerHttpResponseDecorator.getNativeResponse(response);
        } catch (IllegalArgumentException | IllegalStateException e) { // a mock
            return;
        }
        if (own instanceof Disposable connection) {
            connection.dispose();
        }
    }

    @Override
    public void onChange(Runnable wake) {
        this.wake = wake;
    }

    @Override
    public boolean isOpen() {
        return !(ended && written);
    }

    @Override
    public boolean isReady() {
        return !ended && body().requestedFromDownstream() > 0;
    }

    @Override
    public void send(byte[] frames) {
        for (int at = 0; at < frames.length; at += MAX_BUFFER) {
            body().next(ByteBuffer.wrap(frames, at, Math.min(MAX_BUFFER, frames.length - at))
                    .slice());
        }
    }

    /** The outlet stays open until the server has written everything, so that a shutdown can still abort it. */
    @Override
    public void end() {
        ended = true;
        body().complete();
    }

    @Override
    public void abort() {
        written = true; // or will be given up
        end();
        Sinks.EmitResult unused = aborted.tryEmitEmpty();
    }
}
