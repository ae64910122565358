package dev.ringbuffer.internal.loop;

import org.jspecify.annotations.Nullable;

/**
 * A list by age that is linked through its members, so that no change to it allocates, or costs more as it grows. Its
 * owner's lock guards it.
 */
final class AgeList<L extends AgeList.Link<L>> {

    /** A member of at most one list, which alone writes these fields. */
    abstract static class Link<L> {
        @Nullable
        L older;

        @Nullable
        L newer;
    }

    private @Nullable L oldest;
    private @Nullable L newest;

    @Nullable
    L oldest() {
        return oldest;
    }

    /** As the newest. */
    void add(L link) {
        link.older = newest;
        if (newest == null) {
            oldest = link;
        } else {
            newest.newer = link;
        }
        newest = link;
    }

    /** Only for a member. */
    void remove(L link) {
        if (link.older == null) {
            oldest = link.newer;
        } else {
            link.older.newer = link.newer;
        }
        if (link.newer == null) {
            newest = link.older;
        } else {
            link.newer.older = link.older;
        }
        link.older = null; // one whose call hangs must not keep all later ones alive
        link.newer = null;
    }
}
