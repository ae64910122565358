package dev.ringbuffer.internal.file;

import static dev.ringbuffer.Support.eventually;
import static dev.ringbuffer.Support.join;
import static dev.ringbuffer.Support.spawnUntilParked;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SyncerTest implements Syncer.Target {

    private final AtomicLong tail = new AtomicLong();
    private final Semaphore disk = new Semaphore(0);
    private final List<List<Long>> forced = new CopyOnWriteArrayList<>();
    private final Syncer syncer = new Syncer(tail::get, this);

    private int wholeSyncs;
    private boolean wholeSyncsWork;

    @Override
    public boolean forceAll() {
        wholeSyncs++;
        return wholeSyncsWork;
    }

    @Override
    public boolean forceRecords(long from, long to) {
        forced.add(List.of(from, to));
        disk.acquireUninterruptibly();
        return true;
    }

    private Future<?> write() {
        return spawnUntilParked(() -> {
            tail.addAndGet(10);
            assertThat(syncer.awaitRecords()).isTrue();
        });
    }

    @Test
    void writersThatComeDuringASyncShareTheNext() throws Exception {
        Future<?> first = write();
        List<Future<?>> others =
                Stream.<Future<?>>generate(this::write).limit(8).toList();

        disk.release();
        join(List.of(first));
        eventually(() -> forced.size() == 2);
        assertThat(others).noneMatch(Future::isDone);
        disk.release();
        join(others);
        assertThat(forced).containsExactly(List.of(0L, 10L), List.of(10L, 90L));
    }

    @Test
    void aWriterSyncsTheHeaderOnlyIfNobodyElseHasInThatLap() {
        wholeSyncsWork = true;
        disk.release();
        tail.set(30);
        syncer.syncAll();
        tail.set(50);
        assertThat(syncer.awaitRecords()).isTrue();

        assertThat(syncer.syncAllUpTo(30)).isEqualTo(30);
        assertThat(wholeSyncs).isOne();
        assertThat(syncer.syncAllUpTo(40)).isEqualTo(50);
        assertThat(wholeSyncs).isEqualTo(2);
    }

    @Test
    void noSuccessCountsAfterAFailure() {
        disk.release();
        syncer.syncAll();
        tail.addAndGet(10);

        assertThat(syncer.awaitRecords()).isFalse();
    }

    @Test
    void waitsThatWerePutOffShareOneSyncWhileWritersGoOn() {
        disk.release(3);
        List<BooleanSupplier> waits = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            tail.addAndGet(10);
            waits.add(syncer.ofRecordsSoFar());
        }
        for (BooleanSupplier wait : waits) {
            assertThat(wait.getAsBoolean()).isTrue();
            tail.addAndGet(10);
        }
        assertThat(forced).containsExactly(List.of(0L, 30L));
    }
}
