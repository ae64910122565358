package dev.ringbuffer.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.internal.sync.Cursor;
import dev.ringbuffer.internal.sync.Word;
import dev.ringbuffer.records.RecordRing.Direction;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class KfifoRingTest {

    private static Word word(RecordRing ring, String name) throws ReflectiveOperationException {
        Field field = KfifoRing.class.getDeclaredField(name);
        field.setAccessible(true);
        return (Word) field.get(ring);
    }

    @Test
    void theHalvesOfTheTailWrapUnnoticed() throws Exception {
        ByteRing ring = (ByteRing) Design.KFIFO.ring();
        long records = (1L << 32) - 500;
        for (long position : new long[] {(1L << 31) - (1 << 15), (1L << 32) - (1 << 15)}) {
            word(ring, "head").setRelease(position);
            word(ring, "freed").setRelease(position);
            word(ring, "tail").setRelease(records << 32 | position);
            ((Cursor) word(ring, "tail")).raiseLimit(position);
            ring.consumed.setRelease(records);
            for (int number = 0; number < 1000; ) {
                List<Integer> written = new ArrayList<>();
                while (ring.write(new Stamp(0, number).bytes())) {
                    written.add(number++);
                }
                assertThat(ring.stats().size()).isEqualTo(written.size());
                assertThat(ring.stats().fill()).isBetween(0.9, 1.0);
                assertThat(ring.scan(Direction.NEWEST_FIRST, record -> true)).isEqualTo(written.size());
                List<Integer> read = new ArrayList<>();
                ring.drain(record -> read.add(Stamp.read(record).number()), 1000);
                assertThat(read).isEqualTo(written);
                assertThat(ring.stats().accepted()).isEqualTo(records + number);
            }
        }
    }
}
