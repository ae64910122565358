package dev.ringbuffer.demo;

import java.time.Duration;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** The troubles that a visitor can switch on, and that the listeners then suffer. */
@RestController
class Conditions {

    record Switches(boolean slow, boolean databaseDown) {}

    private static final Duration SLOWNESS = Duration.ofMillis(400);

    private volatile Switches switches = new Switches(false, false);

    @GetMapping("/conditions")
    Switches get() {
        return switches;
    }

    @PostMapping("/conditions")
    Switches set(@RequestBody Switches wanted) {
        switches = wanted;
        return wanted;
    }

    void dawdleIfSlow() throws InterruptedException {
        if (switches.slow()) {
            Thread.sleep(SLOWNESS.toMillis());
        }
    }

    void requireDatabase() {
        if (switches.databaseDown()) {
            throw new DataAccessResourceFailureException("The database is down");
        }
    }
}
