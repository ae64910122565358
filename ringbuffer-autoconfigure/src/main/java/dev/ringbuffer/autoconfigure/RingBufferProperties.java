package dev.ringbuffer.autoconfigure;

import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;

/** The shape of the {@code ringbuffer} properties, from which the IDE metadata is made. It is not a bean. */
@ConfigurationProperties("ringbuffer")
public class RingBufferProperties {

    /** Whether the starter is active. False removes every bean, and the annotations do nothing. */
    private boolean enabled = true;

    /** Most rings that may exist at once of those that Rings.create makes. */
    private int maxRings = 1000;

    /** Values for every ring that does not set them, skipped where they do not apply. */
    @NestedConfigurationProperty
    private final RingProperties defaults = new RingProperties();

    /** The rings, by name. Each needs at least one key. */
    private final Map<String, RingProperties> rings = new LinkedHashMap<>();

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    public int getMaxRings() {
        return maxRings;
    }

    public void setMaxRings(int maxRings) {
        this.maxRings = maxRings;
    }

    public RingProperties getDefaults() {
        return defaults;
    }

    public Map<String, RingProperties> getRings() {
        return rings;
    }
}
