package dev.ringbuffer.benchmarks;

/** A contender of {@link FilePipeline}: something that keeps events in a file. */
interface FileQueue extends AutoCloseable {

    /** Returns once the event is accepted. */
    interface Writer {
        void write(Object event) throws Exception;
    }

    /** For the calling thread alone. */
    Writer writer() throws Exception;

    /** How many events have gone the whole way. */
    long delivered();

    /** After the last write, throws unless so many events came out, and their numbers add up to {@code sum}. */
    void verify(long count, long sum) throws Exception;
}
