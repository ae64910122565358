package dev.ringbuffer;

import dev.ringbuffer.internal.file.JournalFile;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Takes what journals log about their files, which otherwise goes to the console, until it is closed. */
public final class Logged extends Handler implements AutoCloseable {

    public final List<String> warnings = new CopyOnWriteArrayList<>();

    private final Logger logger = Logger.getLogger(JournalFile.class.getName());

    public Logged() {
        logger.setUseParentHandlers(false);
        logger.addHandler(this);
    }

    /** Under its monitor, as an appender would be. */
    @Override
    public synchronized void publish(LogRecord line) {
        if (line.getLevel().intValue() >= Level.WARNING.intValue()) {
            warnings.add(line.getMessage());
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setUseParentHandlers(true);
    }
}
