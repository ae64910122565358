package dev.ringbuffer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.internal.Groups;
import dev.ringbuffer.internal.feed.Feed;
import dev.ringbuffer.internal.feed.Hand;
import dev.ringbuffer.journal.Codec;
import dev.ringbuffer.journal.Journal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Stores a number as bytes whose length and content follow from it, so that any wrong or torn event shows. */
public record Numbers(int maxFiller) implements Codec<Long> {

    public static final long WRONG = -1;

    @Override
    public byte[] encode(Long number) {
        SplittableRandom random = new SplittableRandom(number);
        byte[] filler = new byte[random.nextInt(maxFiller + 1)];
        random.nextBytes(filler);
        return ByteBuffer.allocate(Long.BYTES + filler.length)
                .putLong(number)
                .put(filler)
                .array();
    }

    @Override
    public Long decode(byte[] bytes) {
        long number = bytes.length < Long.BYTES ? WRONG : ByteBuffer.wrap(bytes).getLong();
        return Arrays.equals(encode(number), bytes) ? number : WRONG;
    }

    /** The journal {@code j}, which syncs only as it opens and closes. */
    public Journal.Builder<Long> journal(Path directory, int size) {
        return Journal.<Long>builder("j").directory(directory, this).size(size).syncNever();
    }

    public static Path fileIn(Path directory) {
        return directory.resolve("j.journal");
    }

    /** These groups, and no others. */
    public static List<Feed> groups(Journal<Long> journal, String... names) {
        Groups groups = (Groups) journal;
        List<Feed> feeds = Stream.of(names)
                .map(name -> groups.join(name, List.of()).feed())
                .toList();
        if (!List.of(names).contains(Groups.DEFAULT)) {
            groups.dropDefault();
        }
        groups.settle();
        return feeds;
    }

    /** Takes and finishes up to so many events, as a loop would. */
    public static List<Long> finish(Feed feed, int limit) {
        List<Long> events = new ArrayList<>();
        while (events.size() < limit && !feed.isEmpty()) {
            Hand hand = new Hand();
            feed.take(hand, limit - events.size());
            hand.decode();
            hand.items().forEach(item -> events.add((Long) item));
            hand.finish(hand.size());
        }
        return events;
    }

    public static List<Long> finishAll(Feed feed) {
        return finish(feed, Integer.MAX_VALUE);
    }

    public static List<Long> range(long from, long to) {
        return LongStream.range(from, to).boxed().toList();
    }

    public static void write(Journal<Long> journal, long from, long to) {
        assertThat(range(from, to)).allMatch(journal::offer);
    }
}
