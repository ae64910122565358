package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.CapturedCall;
import java.security.Principal;
import java.time.Instant;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

@Component("auditor")
public class Auditor {

    public record Entry(String user, String action, String arguments, boolean succeeded, Instant at) {}

    /** Runs on the caller's thread, where the user is known. The listener's thread has no request. */
    public Entry entry(CapturedCall call) {
        Principal user = RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes web
                ? web.getRequest().getUserPrincipal()
                : null;
        String name = user == null ? "system" : user.getName();
        return new Entry(name, call.method(), call.arguments().toString(), call.error() == null, call.startedAt());
    }
}
