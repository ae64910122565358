package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import java.util.HashSet;
import java.util.Set;
import org.springframework.stereotype.Service;

@Service
class Accounts {

    private final Set<String> open = new HashSet<>(Set.of("savings"));

    @RingCapture(value = "audit", on = RingCapture.On.ALWAYS, payload = "@auditor.entry(#call)")
    public synchronized void close(String account) {
        if (!open.remove(account)) {
            throw new IllegalArgumentException("No such account");
        }
    }
}
