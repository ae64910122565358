package org.springframework.samples.rings;

import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** An application's bean in Spring's own namespace, as in its samples, and with no stereotype. */
public class Clinic {

    public final List<String> visits = new CopyOnWriteArrayList<>();

    @RingListener("a")
    public void visit(String pet) {
        visits.add(pet);
    }
}
