package dev.ringbuffer.spring.internal.stream;

import static dev.ringbuffer.autoconfigure.Apps.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.DelegatingServletOutputStream;
import org.springframework.web.context.request.async.DeferredResult;

class ServletOutletTest {

    private final DeferredResult<Object> result = new DeferredResult<>();
    private final ServletOutlet outlet = new ServletOutlet(
            new DelegatingServletOutputStream(OutputStream.nullOutputStream()) {
                @Override
                public void setWriteListener(WriteListener listener) {}
            },
            result);

    @Test
    void isReadyOnlySomeTimeAfterTheContainersCallback() {
        outlet.stopBlocking();
        assertThat(outlet.isReady()).isFalse();
        long before = System.nanoTime();

        outlet.onWritePossible();

        long rest = outlet.nanosToRetry(before);
        assertThat(rest).isBetween(1_000_000L, Long.MAX_VALUE - 1);
        eventually(outlet::isReady);
        assertThat(System.nanoTime() - before).isGreaterThanOrEqualTo(rest);
    }

    @Test
    void endsAFailedRequestThatTheContainerLeavesOpen() {
        outlet.onError(new IOException("Broken pipe"));
        assertThat(result.hasResult()).isFalse();

        eventually(() -> outlet.isReady() || !outlet.isOpen());

        assertThat(outlet.isOpen()).isFalse();
        assertThat(result.hasResult()).isTrue();
    }
}
