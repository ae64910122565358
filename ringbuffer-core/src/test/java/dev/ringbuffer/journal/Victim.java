package dev.ringbuffer.journal;

import static dev.ringbuffer.Numbers.groups;
import static dev.ringbuffer.Support.spawn;

import dev.ringbuffer.Numbers;
import dev.ringbuffer.Support;
import dev.ringbuffer.drain.DrainSettings;
import dev.ringbuffer.drain.Drainer;
import dev.ringbuffer.drain.FailureHandler;
import dev.ringbuffer.drain.Listener;
import dev.ringbuffer.drain.WaitStrategy;
import dev.ringbuffer.internal.feed.Feed;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.VarHandle;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;

/**
 * A process for {@link KillTest}: three writers, a group that takes batches, and a group that takes single events. It
 * keeps its score in a mapped file of its own, which survives the kill too.
 */
public final class Victim {

    enum Task {
        WRITE,
        DRAIN,
        DRAIN_AND_END
    }

    static final int WRITERS = 3;
    static final int BATCH = 16;
    static final List<String> GROUPS = List.of("batches", "singles");

    /**
     * For each life, its state, its faults and repeats by group, and for each writer what it wrote and each group got.
     */
    record Score(LongBuffer longs) {

        private static final int LIFE = 4 + 3 * WRITERS;

        static Score in(Path directory, int lives) throws IOException {
            try (RandomAccessFile file =
                    new RandomAccessFile(directory.resolve("score").toFile(), "rw")) {
                return new Score(file.getChannel()
                        .map(FileChannel.MapMode.READ_WRITE, 0, (long) Long.BYTES * LIFE * lives)
                        .asLongBuffer());
            }
        }

        /** 1 as it opens the journal, and 2 once that is done. */
        static int opening(int life) {
            return life * LIFE;
        }

        static int faults(int life) {
            return life * LIFE + 1;
        }

        static int repeats(int life, int group) {
            return life * LIFE + 2 + group;
        }

        static int written(int life, int writer) {
            return life * LIFE + 4 + 3 * writer;
        }

        static int delivered(int life, int writer, int group) {
            return written(life, writer) + 1 + group;
        }

        long get(int at) {
            VarHandle.fullFence();
            return longs.get(at);
        }

        void add(int at, long amount) {
            longs.put(at, get(at) + amount);
            VarHandle.fullFence();
        }
    }

    private final Score score;
    private final int life;

    private Victim(Score score, int life) {
        this.score = score;
        this.life = life;
    }

    /** The arguments are the directory, the number of this life, the file's size, and what to do. */
    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[0]);
        int life = Integer.parseInt(arguments[1]);
        new Victim(Score.in(directory, life + 1), life)
                .run(directory, Integer.parseInt(arguments[2]), Task.valueOf(arguments[3]));
    }

    private void run(Path directory, int size, Task task) throws Exception {
        score.add(Score.opening(life), 1);
        Journal<Long> journal = new Numbers(200)
                .journal(directory, size)
                .capacity(300)
                .syncEvery(Duration.ofMillis(20))
                .build();
        List<Feed> feeds = groups(journal, GROUPS.toArray(String[]::new));
        score.add(Score.faults(life), journal.stats().lost());
        List<Drainer> drainers = List.of(drain(feeds.get(0), 0), drain(feeds.get(1), 1));
        score.add(Score.opening(life), 1);
        if (task == Task.DRAIN_AND_END) {
            Drainer.stop(drainers);
            return;
        }
        for (int writer = 0; writer < WRITERS && task == Task.WRITE; writer++) {
            int own = writer;
            Future<?> unused = spawn(() -> {
                for (long count = 0; ; count++) {
                    journal.put((long) life << 40 | (long) own << 32 | count);
                    score.add(Score.written(life, own), 1);
                }
            });
        }
        int unused = System.in.read(); // ends with the test, should that not get to the kill
    }

    private Drainer drain(Feed feed, int group) {
        DrainSettings.Retry once = new DrainSettings.Retry(1, Duration.ZERO, Duration.ZERO, false);
        DrainSettings settings =
                new DrainSettings(1, BATCH, Duration.ZERO, WaitStrategy.PARK, once, Duration.ofMinutes(1));
        Drainer drainer = new Drainer(() -> feed, settings, new FailureHandler() {
            @Override
            public boolean deadLetter(String listener, Object event, Throwable error) {
                return false;
            }

            @Override
            public void gaveUp(String listener, Throwable error) {
                score.add(Score.faults(life), 1);
            }
        });
        drainer.add(new Listener("l", Long.class, group == 0, argument -> {
            (group == 0 ? (List<?>) argument : List.of(argument)).forEach(event -> receive((Long) event, group));
            return null;
        }));
        drainer.start(Support::daemon);
        return drainer;
    }

    /**
     * A torn event is {@link Numbers#WRONG}, and fails here. So does one that comes before an earlier one of its
     * writer.
     */
    private void receive(long event, int group) {
        int delivered = Score.delivered((int) (event >>> 40), (int) (event >>> 32) & 0xFF, group);
        long ahead = (int) event - score.get(delivered);
        score.add(ahead == 0 ? delivered : ahead < 0 ? Score.repeats(life, group) : Score.faults(life), 1);
    }
}
