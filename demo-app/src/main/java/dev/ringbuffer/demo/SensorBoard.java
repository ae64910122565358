package dev.ringbuffer.demo;

import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Listens to the sensors twice: to every reading in its device's order, on four loops, and to the latest ones alone. */
@RestController
class SensorBoard {

    /** {@code outOfOrder} counts the readings that came after a newer one. */
    record Log(long readings, long lastNumber, long outOfOrder) {}

    record Board(Map<String, Log> logs, Map<String, Reading> latest) {}

    private final Map<String, Log> logs = new ConcurrentHashMap<>();
    private final Map<String, Reading> latest = new ConcurrentHashMap<>();
    private final Conditions conditions;

    SensorBoard(Conditions conditions) {
        this.conditions = conditions;
    }

    /** No two calls have the same device, so reading and then writing its entry needs no lock. */
    @RingListener("readings")
    void log(List<Reading> readings) throws InterruptedException {
        conditions.dawdleIfSlow();
        for (Reading reading : readings) {
            Log log = logs.getOrDefault(reading.device(), new Log(0, 0, 0));
            long outOfOrder = log.outOfOrder + (reading.number() < log.lastNumber ? 1 : 0);
            logs.put(reading.device(), new Log(log.readings + 1, reading.number(), outOfOrder));
        }
    }

    @RingListener("latest")
    void show(List<Reading> readings) throws InterruptedException {
        conditions.dawdleIfSlow();
        readings.forEach(reading -> latest.put(reading.device(), reading));
    }

    @GetMapping("/sensors")
    Board board() {
        return new Board(new TreeMap<>(logs), new TreeMap<>(latest));
    }
}
