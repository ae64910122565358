package dev.ringbuffer.demo;

import dev.ringbuffer.Ring;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.util.Set;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Keeps the last requests in an overwrite ring with no listener, to be read through the endpoint. */
@Component
class RequestHistory extends OncePerRequestFilter {

    record Request(Instant at, String method, String path, int status) {}

    private static final Set<String> POLLED = Set.of("/conditions", "/process", "/orders/count");

    private final Ring<Request> requestsRing;

    RequestHistory(Ring<Request> requestsRing) {
        this.requestsRing = requestsRing;
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        int status = HttpServletResponse.SC_INTERNAL_SERVER_ERROR;
        try {
            chain.doFilter(request, response);
            status = response.getStatus();
        } finally {
            if (!isAsyncStarted(request)) {
                requestsRing.offer(new Request(Instant.now(), request.getMethod(), request.getRequestURI(), status));
            }
        }
    }

    /** An asynchronous request gets its status only when it is dispatched again. */
    @Override
    protected boolean shouldNotFilterAsyncDispatch() {
        return false;
    }

    /** The page's own polls would push everything else out. */
    @Override
    protected boolean shouldNotFilter(HttpServletRequest request) {
        String path = request.getRequestURI();
        return path.startsWith("/actuator")
                || (POLLED.contains(path) && request.getMethod().equals("GET"));
    }
}
