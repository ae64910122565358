package dev.ringbuffer.demo;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** What a visitor can switch on: traffic, and the troubles that the listeners then suffer. Every tab sees the same. */
@RestController
class Conditions {

    record Switches(
            boolean steady,
            boolean slow,
            boolean databaseDown,
            boolean databaseRefuses,
            boolean mailSlow,
            boolean mailDown) {}

    record Troubles(boolean slow, boolean databaseDown) {}

    record Change(
            @Nullable Boolean steady,
            @Nullable Boolean slow,
            @Nullable Boolean databaseDown,
            @Nullable Boolean databaseRefuses,
            @Nullable Boolean mailSlow,
            @Nullable Boolean mailDown) {}

    private static final Duration SLOWNESS = Duration.ofMillis(400);
    private static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(2);

    private volatile Switches switches = new Switches(false, false, false, false, false, false);
    private volatile long lastSeenNanos;

    @GetMapping("/conditions")
    Switches get() {
        lastSeenNanos = System.nanoTime();
        return switches;
    }

    @PostMapping("/conditions")
    Switches set(@RequestBody Troubles wanted) {
        return change(new Change(null, wanted.slow(), wanted.databaseDown(), null, null, null));
    }

    /** Leaves alone the switches that the request does not name. */
    @PatchMapping("/conditions")
    synchronized Switches change(@RequestBody Change wanted) {
        switches = new Switches(
                requireNonNullElse(wanted.steady(), switches.steady()),
                requireNonNullElse(wanted.slow(), switches.slow()),
                requireNonNullElse(wanted.databaseDown(), switches.databaseDown()),
                requireNonNullElse(wanted.databaseRefuses(), switches.databaseRefuses()),
                requireNonNullElse(wanted.mailSlow(), switches.mailSlow()),
                requireNonNullElse(wanted.mailDown(), switches.mailDown()));
        return get();
    }

    /** Traffic rests while no page is open, or a forgotten demo would fill the disk with orders. */
    boolean wantsTraffic() {
        return switches.steady() && System.nanoTime() - lastSeenNanos < FORGOTTEN_AFTER.toNanos();
    }

    void dawdleIfSlow() throws InterruptedException {
        if (switches.slow()) {
            Thread.sleep(SLOWNESS.toMillis());
        }
    }

    void reachMailServer() throws InterruptedException {
        if (switches.mailDown()) {
            throw new IllegalStateException("The mail server is down");
        }
        if (switches.mailSlow()) {
            Thread.sleep(SLOWNESS.toMillis());
        }
    }

    void checkConstraints() {
        if (switches.databaseRefuses()) {
            throw new DataIntegrityViolationException("The database refuses these orders");
        }
    }

    void requireDatabase() {
        if (switches.databaseDown()) {
            throw new DataAccessResourceFailureException("The database is down");
        }
    }
}
