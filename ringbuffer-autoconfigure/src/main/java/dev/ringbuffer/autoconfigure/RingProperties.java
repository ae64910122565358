package dev.ringbuffer.autoconfigure;

import dev.ringbuffer.Mode;
import dev.ringbuffer.WhenFull;
import dev.ringbuffer.drain.WaitStrategy;
import dev.ringbuffer.spring.DumpTrigger;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** The keys of one ring, under {@code ringbuffer.rings.<name>} or {@code ringbuffer.defaults}. */
public class RingProperties {

    /** How the ring is read, and what it does when full. */
    private Mode mode = Mode.PRODUCER_CONSUMER;

    /** Whether a full mpmc ring rejects the new event (the default) or overwrites the oldest. */
    private @Nullable WhenFull whenFull;

    /** Exact number of events that fit, up to 67108864. */
    private int capacity = 4096;

    /** Class of the events, checked at start-up against listeners, captures and injection points. */
    private @Nullable Class<?> type;

    /** Whether a single-event listener runs in its writer's MDC and trace context. */
    private boolean propagateContext;

    /** Whether the Actuator endpoint shows the events themselves. */
    private boolean exposeEvents;

    private final Capture capture = new Capture();
    private final Consumer consumer = new Consumer();
    private final Records records = new Records();
    private final Dump dump = new Dump();
    private final Kafka kafka = new Kafka();

    public Mode getMode() {
        return mode;
    }

    public void setMode(Mode mode) {
        this.mode = mode;
    }

    public @Nullable WhenFull getWhenFull() {
        return whenFull;
    }

    public void setWhenFull(@Nullable WhenFull whenFull) {
        this.whenFull = whenFull;
    }

    public int getCapacity() {
        return capacity;
    }

    public void setCapacity(int capacity) {
        this.capacity = capacity;
    }

    public @Nullable Class<?> getType() {
        return type;
    }

    public void setType(@Nullable Class<?> type) {
        this.type = type;
    }

    public boolean isPropagateContext() {
        return propagateContext;
    }

    public void setPropagateContext(boolean propagateContext) {
        this.propagateContext = propagateContext;
    }

    public boolean isExposeEvents() {
        return exposeEvents;
    }

    public void setExposeEvents(boolean exposeEvents) {
        this.exposeEvents = exposeEvents;
    }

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

    /** How annotations write to the ring. */
    public static class Capture {

        /** How long a capture waits for room before its event is rejected. */
        private Duration maxWait = Duration.ZERO;

        public Duration getMaxWait() {
            return maxWait;
        }

        public void setMaxWait(Duration maxWait) {
            this.maxWait = maxWait;
        }
    }

    /** How the ring is drained into its listeners. */
    public static class Consumer {

        /** Number of competing drain loops. Order holds only with 1. */
        private int concurrency = 1;

        /** Most events in a batch. */
        private int batchSize = 256;

        /** How long a batch may wait, after its first event, to fill up. */
        private Duration maxDelay = Duration.ZERO;

        /** What an idle loop does. */
        private WaitStrategy waitStrategy = WaitStrategy.PARK;

        /** Name of an Executor bean to use in place of the managed one. Each loop holds one of its threads. */
        private @Nullable String executor;

        /** Whether the loops start at once. False starts them paused. */
        private boolean autoStart = true;

        /** Tries of a failing call, or -1 to try until shutdown. */
        private int maxAttempts = 1;

        /** First pause between tries. It doubles, and holds up that loop. */
        private Duration backoff = Duration.ofMillis(100);

        /** Longest pause between tries. */
        private Duration maxBackoff = Duration.ofSeconds(30);

        /** Whether a batch's events are tried singly after its last try, so that a bad one fails alone. */
        private boolean splitOnFailure;

        /** Name of a ring that gets a FailedEvent for each event given up on. */
        private @Nullable String deadLetter;

        /** How long shutdown drains the ring. */
        private Duration shutdownTimeout = Duration.ofSeconds(10);

        /** How long one listener call may take before health is down. */
        private @Nullable Duration stallTimeout;

        public int getConcurrency() {
            return concurrency;
        }

        public void setConcurrency(int concurrency) {
            this.concurrency = concurrency;
        }

        public int getBatchSize() {
            return batchSize;
        }

        public void setBatchSize(int batchSize) {
            this.batchSize = batchSize;
        }

        public Duration getMaxDelay() {
            return maxDelay;
        }

        public void setMaxDelay(Duration maxDelay) {
            this.maxDelay = maxDelay;
        }

        public WaitStrategy getWaitStrategy() {
            return waitStrategy;
        }

        public void setWaitStrategy(WaitStrategy waitStrategy) {
            this.waitStrategy = waitStrategy;
        }

        public @Nullable String getExecutor() {
            return executor;
        }

        public void setExecutor(@Nullable String executor) {
            this.executor = executor;
        }

        public boolean isAutoStart() {
            return autoStart;
        }

        public void setAutoStart(boolean autoStart) {
            this.autoStart = autoStart;
        }

        public int getMaxAttempts() {
            return maxAttempts;
        }

        public void setMaxAttempts(int maxAttempts) {
            this.maxAttempts = maxAttempts;
        }

        public Duration getBackoff() {
            return backoff;
        }

        public void setBackoff(Duration backoff) {
            this.backoff = backoff;
        }

        public Duration getMaxBackoff() {
            return maxBackoff;
        }

        public void setMaxBackoff(Duration maxBackoff) {
            this.maxBackoff = maxBackoff;
        }

        public boolean isSplitOnFailure() {
            return splitOnFailure;
        }

        public void setSplitOnFailure(boolean splitOnFailure) {
            this.splitOnFailure = splitOnFailure;
        }

        public @Nullable String getDeadLetter() {
            return deadLetter;
        }

        public void setDeadLetter(@Nullable String deadLetter) {
            this.deadLetter = deadLetter;
        }

        public Duration getShutdownTimeout() {
            return shutdownTimeout;
        }

        public void setShutdownTimeout(Duration shutdownTimeout) {
            this.shutdownTimeout = shutdownTimeout;
        }

        public @Nullable Duration getStallTimeout() {
            return stallTimeout;
        }

        public void setStallTimeout(@Nullable Duration stallTimeout) {
            this.stallTimeout = stallTimeout;
        }
    }

    /** The settings of a ring of byte records. */
    public static class Records {

        /** Memory for records. Setting it makes the ring a RecordRing. */
        private @Nullable DataSize memory;

        /** Length of the longest record. */
        private DataSize maxLength = DataSize.ofKilobytes(1);

        /** Number of separate buffers over which writing threads are spread. */
        private int lanes = 1;

        public @Nullable DataSize getMemory() {
            return memory;
        }

        public void setMemory(@Nullable DataSize memory) {
            this.memory = memory;
        }

        public DataSize getMaxLength() {
            return maxLength;
        }

        public void setMaxLength(DataSize maxLength) {
            this.maxLength = maxLength;
        }

        public int getLanes() {
            return lanes;
        }

        public void setLanes(int lanes) {
            this.lanes = lanes;
        }
    }

    /** The flight recorder. */
    public static class Dump {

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
    }

    /** Forwarding to Kafka. */
    public static class Kafka {

        /** Topic to which every event is forwarded through the application's KafkaTemplate. */
        private @Nullable String topic;

        /** SpEL expression for the record key, with the event as its root. */
        private @Nullable String key;

        public @Nullable String getTopic() {
            return topic;
        }

        public void setTopic(@Nullable String topic) {
            this.topic = topic;
        }

        public @Nullable String getKey() {
            return key;
        }

        public void setKey(@Nullable String key) {
            this.key = key;
        }
    }
}
