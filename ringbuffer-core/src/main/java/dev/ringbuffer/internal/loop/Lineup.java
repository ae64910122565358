package dev.ringbuffer.internal.loop;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A group's listeners at one moment, in their order, and cut into stages. A batch listener is a stage of its own.
 * Neighbouring listeners of single events share one, and see each event in turn before any sees the next. So how they
 * are served does not depend on the batch listeners around them.
 */
final class Lineup {

    static final Lineup EMPTY = new Lineup(List.of());

    private final List<Receiver> receivers;
    private final Receiver[][] stages;

    private Lineup(List<Receiver> receivers) {
        this.receivers = receivers;
        List<Receiver[]> cut = new ArrayList<>();
        for (int start = 0, end = 1; start < receivers.size(); end++) {
            if (end == receivers.size() || receivers.get(start).batched || receivers.get(end).batched) {
                cut.add(receivers.subList(start, end).toArray(Receiver[]::new));
                start = end;
            }
        }
        this.stages = cut.toArray(Receiver[][]::new);
    }

    Lineup with(Receiver last) {
        return new Lineup(Stream.concat(receivers.stream(), Stream.of(last)).toList());
    }

    Lineup without(Receiver gone) {
        return new Lineup(
                receivers.stream().filter(other -> !other.equals(gone)).toList());
    }

    int size() {
        return receivers.size();
    }

    int stages() {
        return stages.length;
    }

    Receiver[] stage(int index) {
        return stages[index];
    }

    boolean isBatched(int stage) {
        return stages[stage][0].batched;
    }

    List<Receiver> takersOf(Object event) {
        return receivers.stream().filter(receiver -> receiver.takes(event)).toList();
    }

    Optional<Receiver> named(String name) {
        return receivers.stream().filter(receiver -> receiver.name.equals(name)).findFirst();
    }

    boolean anyTakes(Object event) {
        for (Receiver receiver : receivers) {
            if (receiver.takes(event)) {
                return true;
            }
        }
        return false;
    }
}
