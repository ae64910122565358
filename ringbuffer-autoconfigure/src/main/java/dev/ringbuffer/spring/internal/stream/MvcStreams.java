package dev.ringbuffer.spring.internal.stream;

import dev.ringbuffer.spring.EventStream;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpMethod;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Serves an {@link EventStream} in Spring MVC. As an asynchronous handler, it is asked before that of
 * {@code @ResponseBody}.
 */
public final class MvcStreams implements WebMvcConfigurer, AsyncHandlerMethodReturnValueHandler {

    private static final long NO_TIMEOUT = -1;

    private final OpenStreams streams;

    public MvcStreams(OpenStreams streams) {
        this.streams = streams;
    }

    @Override
    public void addReturnValueHandlers(List<HandlerMethodReturnValueHandler> handlers) {
        handlers.add(this);
    }

    @Override
    public boolean isAsyncReturnValue(@Nullable Object value, MethodParameter type) {
        return value instanceof EventStream || Misuse.isInAnEntity(value);
    }

    @Override
    public boolean supportsReturnType(MethodParameter type) {
        // Spring's own handler comes first for every entity but one that is asynchronous.
        return EventStream.class.isAssignableFrom(type.getParameterType())
                || HttpEntity.class.isAssignableFrom(type.getParameterType());
    }

    @Override
    public void handleReturnValue(
            @Nullable Object value, MethodParameter type, ModelAndViewContainer container, NativeWebRequest web)
            throws Exception {
        Misuse.check(value);
        container.setRequestHandled(true);
        if (!(value instanceof EventStream stream)) {
            return;
        }
        HttpServletRequest request = Objects.requireNonNull(web.getNativeRequest(HttpServletRequest.class));
        HttpServletResponse response = Objects.requireNonNull(web.getNativeResponse(HttpServletResponse.class));
        Position position = new Position(stream, request.getHeader(Frames.LAST_EVENT_ID));
        ShallowEtagHeaderFilter.disableContentCaching(request);
        response.setContentType(Frames.CONTENT_TYPE);
        Frames.HEADERS.forEach((name, header) -> {
            if (!response.containsHeader(name)) {
                response.setHeader(name, header);
            }
        });
        ServletOutputStream out = response.getOutputStream();
        if (HttpMethod.HEAD.matches(request.getMethod()) || !commit(out, position.opening())) {
            return;
        }
        DeferredResult<Object> result = new DeferredResult<>(NO_TIMEOUT);
        ServletOutlet outlet = new ServletOutlet(out, result);
        WebAsyncUtils.getAsyncManager(web).startDeferredResultProcessing(result, container);
        outlet.stopBlocking();
        streams.serve(stream, position, outlet);
    }

    /** On the request's thread, so that filters which add headers race with nobody. False if the client has left. */
    private static boolean commit(ServletOutputStream out, String opening) {
        try {
            out.write(opening.getBytes(StandardCharsets.UTF_8));
            out.flush();
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
