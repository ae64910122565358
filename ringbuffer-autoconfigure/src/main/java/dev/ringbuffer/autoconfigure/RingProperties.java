package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.spring.internal.capture.CaptureKeys;
import dev.ringbuffer.spring.internal.config.ConsumerKeys;
import dev.ringbuffer.spring.internal.config.JournalKeys;
import dev.ringbuffer.spring.internal.config.RecordKeys;
import dev.ringbuffer.spring.internal.config.TopKeys;
import dev.ringbuffer.spring.internal.dump.DumpKeys;
import dev.ringbuffer.spring.internal.kafka.KafkaKeys;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The keys of one ring, under {@code ringbuffer.rings.<name>} or {@code ringbuffer.defaults}. This class lists the
 * sections; each inherits a getter and a setter for every key from the feature that it belongs to. Those accessors
 * are public API, and the classes that declare them are not.
 */
public class RingProperties extends TopKeys {

    private final Capture capture = new Capture();
    private final Consumer consumer = new Consumer();
    private final Records records = new Records();
    private final Dump dump = new Dump();
    private final Kafka kafka = new Kafka();
    private final Journal journal = new Journal();

    /**
     * For each group of a journal's listeners, the consumer keys in which it differs, and the groups that it comes
     * after.
     */
    private final Map<String, Group> groups = new LinkedHashMap<>();

    public Capture getCapture() {
        return capture;
    }

    public Consumer getConsumer() {
        return consumer;
    }

    public Records getRecords() {
        return records;
    }

    public Dump getDump() {
        return dump;
    }

    public Kafka getKafka() {
        return kafka;
    }

    public Journal getJournal() {
        return journal;
    }

    public Map<String, Group> getGroups() {
        return groups;
    }

    /** How annotations write to the ring. */
    public static class Capture extends CaptureKeys {}

    /** How the ring is drained into its listeners. */
    public static class Consumer extends ConsumerKeys {}

    /** The settings of a ring of byte records. */
    public static class Records extends RecordKeys {}

    /** The flight recorder. */
    public static class Dump extends DumpKeys {}

    /** Forwarding to Kafka. */
    public static class Kafka extends KafkaKeys {}

    /** Keeping events after they are handled, and in a file. */
    public static class Journal extends JournalKeys {}

    /** One group of a journal's listeners. */
    public static class Group extends ConsumerKeys {

        /** Groups that must finish an event before this one gets it. */
        private List<String> after = List.of();

        public List<String> getAfter() {
            return after;
        }

        public void setAfter(List<String> after) {
            this.after = after;
        }
    }
}
