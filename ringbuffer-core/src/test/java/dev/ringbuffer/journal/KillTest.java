package dev.ringbuffer.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ringbuffer.Child;
import dev.ringbuffer.internal.sync.Backoff;
import dev.ringbuffer.journal.Victim.Score;
import dev.ringbuffer.journal.Victim.Task;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills a real process again and again: as it writes, as it recovers, and as it changes its file's size. */
class KillTest {

    private static final int KILLS = Integer.getInteger("kills", 9);
    private static final int SIZE = 40 << 10;

    private final Random random = new Random(Long.getLong("seed", 1));

    @TempDir
    Path directory;

    private Score score;

    @Timeout(value = 1, unit = TimeUnit.HOURS) // for the long run
    @Test
    void everyAcceptedEventIsDeliveredWholeAndFewAreRepeated() throws Exception {
        score = Score.in(directory, KILLS + 1);
        int halfway = 0;
        for (int life = 0; life < KILLS; life++) {
            halfway += liveAndDie(life) ? 1 : 0;
        }
        String output = Child.run(Child.command(Victim.class, directory, KILLS, SIZE, Task.DRAIN_AND_END));

        long events = 0;
        long[] mostRepeats = new long[2];
        for (int life = 0; life <= KILLS; life++) {
            assertThat(score.get(Score.faults(life)))
                    .as("faults in life %s", life)
                    .isZero();
            for (int group = 0; group < 2; group++) {
                mostRepeats[group] = Math.max(mostRepeats[group], score.get(Score.repeats(life, group)));
                for (int writer = 0; writer < Victim.WRITERS; writer++) {
                    long written = score.get(Score.written(life, writer));
                    assertThat(score.get(Score.delivered(life, writer, group)))
                            .as("life %s. %s", life, output)
                            .isBetween(written, written + 1);
                }
            }
            events += written(life);
        }
        assertThat(mostRepeats[0]).isLessThanOrEqualTo(Victim.BATCH);
        assertThat(mostRepeats[1]).isLessThanOrEqualTo(1);
        assertThat(events).isGreaterThan(10L * 300);
        System.out.printf(
                "%s kills, %s of them in a change of size: %s events, none lost; most repeats after one kill %s%n",
                KILLS, halfway, events, Arrays.toString(mostRepeats));
    }

    /** Returns whether it died with a file of the new size half made. */
    private boolean liveAndDie(int life) throws Exception {
        boolean resizes = life % 9 == 4;
        boolean diesEarly = life % 9 == 7;
        Path draft = directory.resolve("j.journal.new");
        Path output = directory.resolve("output");
        Process process = new ProcessBuilder(Child.command(
                        Victim.class, directory, life, resizes ? 64 << 20 : SIZE, resizes ? Task.DRAIN : Task.WRITE))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            long enough = 2_000L + random.nextInt(60_000);
            await().atMost(1, TimeUnit.MINUTES)
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> !process.isAlive()
                            || (diesEarly && score.get(Score.opening(life)) > 0)
                            || (resizes
                                    ? Files.exists(draft) || score.get(Score.opening(life)) > 1
                                    : written(life) >= enough));
            Backoff.pause(random.nextInt(diesEarly ? 200_000_000 : 1_000_000));
            assertThat(process.isAlive()).as(Files.readString(output)).isTrue();
        } finally {
            process.destroyForcibly().waitFor();
        }
        return resizes && Files.exists(draft);
    }

    private long written(int life) {
        return IntStream.range(0, Victim.WRITERS)
                .mapToLong(writer -> score.get(Score.written(life, writer)))
                .sum();
    }
}
