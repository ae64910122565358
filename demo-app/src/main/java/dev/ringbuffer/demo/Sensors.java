package dev.ringbuffer.demo;

import dev.ringbuffer.Ring;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Plays fifty sensors, of which one sends every second reading. */
@RestController
class Sensors {

    private static final int DEVICES = 50;
    private static final int MAX_READINGS = 200_000;

    private final long[] numbers = new long[DEVICES];
    private final Ring<Reading> readingsRing;
    private final Ring<Reading> latestRing;

    Sensors(Ring<Reading> readingsRing, Ring<Reading> latestRing) {
        this.readingsRing = readingsRing;
        this.latestRing = latestRing;
    }

    /** One caller at a time, since the order that a ring keeps is that of its writes. */
    @PostMapping("/readings")
    synchronized Map<String, Integer> send(@RequestParam(defaultValue = "1000") int count) {
        if (count < 1 || count > MAX_READINGS) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "count must be from 1 to " + MAX_READINGS);
        }
        ThreadLocalRandom random = ThreadLocalRandom.current();
        for (int i = 0; i < count; i++) {
            int device = i % 2 == 0 ? 0 : random.nextInt(1, DEVICES);
            Reading reading = new Reading("sensor-" + device, ++numbers[device], random.nextInt(150, 250) / 10.0);
            readingsRing.offer(reading);
            latestRing.offer(reading);
        }
        return Map.of("sent", count);
    }
}
