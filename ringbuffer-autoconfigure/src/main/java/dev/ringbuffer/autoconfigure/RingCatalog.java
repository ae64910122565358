package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.support.RingNames;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.env.Environment;

/** The rings that the properties name, each with the defaults that apply to it. */
final class RingCatalog {

    private final PropertyScan scan;
    private final Map<String, RingDefinition> rings = new LinkedHashMap<>();

    private RingCatalog(PropertyScan scan) {
        this.scan = scan;
        RingKeys.bind(scan.defaults().values()); // so that a bad default is reported even if no ring uses it
        scan.rings().forEach(ring -> rings.put(RingNames.uniform(ring.name), define(ring.name, ring.values)));
    }

    static RingCatalog read(Environment environment) {
        return new RingCatalog(new PropertyScan(environment));
    }

    Collection<RingDefinition> all() {
        return rings.values();
    }

    /** For a name that no property has, the defaults alone. */
    RingDefinition get(String name) {
        RingDefinition known = rings.get(RingNames.uniform(name));
        return known != null ? known : define(name, Map.of());
    }

    private RingDefinition define(String name, Map<String, Setting> own) {
        Map<String, Setting> defaults = new LinkedHashMap<>(scan.defaults());
        String key = RingNames.uniform(name);
        if (defaultDeadLetterChain().contains(key)) {
            defaults.remove(RingKeys.DEAD_LETTER); // it would close a cycle
        }
        if (deadLetterRings().contains(key)) {
            defaults.keySet().removeAll(RingKeys.NOT_FOR_DEAD_LETTERS);
        }
        return new RingDefinition(name, own, defaults);
    }

    /** The default dead-letter ring, and those that its own dead letters go to in turn. */
    private Set<String> defaultDeadLetterChain() {
        Set<String> chain = new HashSet<>();
        Setting link = scan.defaults().get(RingKeys.DEAD_LETTER);
        while (link != null && chain.add(RingNames.uniform(link.value()))) {
            link = scan.valuesOf(link.value()).get(RingKeys.DEAD_LETTER);
        }
        return chain;
    }

    private Set<String> deadLetterRings() {
        return Stream.concat(Stream.of(scan.defaults()), scan.rings().stream().map(ring -> ring.values))
                .flatMap(values -> Stream.ofNullable(values.get(RingKeys.DEAD_LETTER)))
                .map(link -> RingNames.uniform(link.value()))
                .collect(Collectors.toSet());
    }
}
