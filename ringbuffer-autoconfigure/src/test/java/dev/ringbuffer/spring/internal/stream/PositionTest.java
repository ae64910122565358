package dev.ringbuffer.spring.internal.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringbuffer.Mode;
import dev.ringbuffer.journal.Journal;
import dev.ringbuffer.spring.EventStream;
import dev.ringbuffer.spring.internal.json.EventJson;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

class PositionTest {

    private final Journal<String> journal =
            Journal.<String>builder("feed").mode(Mode.OVERWRITE).capacity(3).build();
    private final Encoder encoder = new Encoder(new EventJson(new DefaultListableBeanFactory()), new StreamLog());
    private final StringBuilder frames = new StringBuilder();

    /** The event at each index is that number. */
    private final List<String> ids = new ArrayList<>();

    @Test
    void aGapInAnOpenStreamHasTheIdBeforeTheNextEvent() {
        Position position = new Position(EventStream.of(journal), null);
        write(5);

        position.advance(frames, encoder);

        assertThat(frames).hasToString(Frames.gap(ids.get(1), 2, false) + event(2) + event(3) + event(4));
    }

    @Test
    void aClientGetsOnAlthoughWritersLapItBeforeEveryRead() {
        Journal<?> busy = (Journal<?>) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Journal.class}, (proxy, method, arguments) -> {
                    write(method.getName().equals("read") ? 5 : 0);
                    return method.invoke(journal, arguments);
                });
        Position position = new Position(EventStream.of(busy), null); // before event 2

        position.advance(frames, encoder);

        assertThat(frames).hasToString(Frames.gap(ids.get(17), 16, false) + event(18) + event(19));
    }

    private void write(int count) {
        for (int i = 0; i < count; i++) {
            journal.offer(String.valueOf(ids.size()));
            ids.add(journal.end());
        }
    }

    private String event(int number) {
        return Frames.event(ids.get(number), String.valueOf(number));
    }
}
