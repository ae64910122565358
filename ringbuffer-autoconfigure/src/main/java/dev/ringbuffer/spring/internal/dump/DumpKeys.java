package dev.ringbuffer.spring.internal.dump;

import dev.ringbuffer.spring.DumpTrigger;
import dev.ringbuffer.spring.internal.config.KeyChecks;
import dev.ringbuffer.spring.internal.config.KeySection;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code dump} keys: the flight recorder. */
public class DumpKeys implements KeySection {

    /** Directory for dumps of the ring's contents, as JSON Lines. Setting it enables dumps. */
    private @Nullable String directory;

    /** Occasions on which the ring is dumped without being asked. */
    private Set<DumpTrigger> on = Set.of();

    /** Number of the ring's newest dumps that are kept. */
    private int keep = 10;

    /** Shortest time between two dumps with the same cause. */
    private Duration minInterval = Duration.ofSeconds(10);

    public @Nullable String getDirectory() {
        return directory;
    }

    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }

    public Set<DumpTrigger> getOn() {
        return on;
    }

    public void setOn(Set<DumpTrigger> on) {
        this.on = on;
    }

    public int getKeep() {
        return keep;
    }

    public void setKeep(int keep) {
        this.keep = keep;
    }

    public Duration getMinInterval() {
        return minInterval;
    }

    public void setMinInterval(Duration minInterval) {
        this.minInterval = minInterval;
    }

    @Override
    public void check(KeyChecks checks) {
        checks.range("dump.keep", keep, 1, Integer.MAX_VALUE);
        checks.notNegative("dump.min-interval", minInterval);
        checks.sectionNeeds("dump.directory");
    }
}
