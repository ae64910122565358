package dev.ringbuffer.benchmarks;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.LongAdder;
import org.sqlite.SQLiteConfig;

/**
 * SQLite in WAL mode with full sync, where each insert is a commit of its own. An event counts once it is committed;
 * nothing reads until the end. The forms:
 *
 * <ul>
 *   <li>{@code sqlite-shared}: one connection under a lock
 *   <li>{@code sqlite-exclusive}: the same, and it holds on to the file's lock
 *   <li>{@code sqlite-each}: a connection for each writer, which waits by {@code busy_timeout}
 * </ul>
 */
final class Sqlites implements FileQueue {

    private final SQLiteConfig config = new SQLiteConfig();
    private final List<Connection> connections = new CopyOnWriteArrayList<>();
    private final LongAdder committed = new LongAdder();
    private final String url;
    private final Writer shared;

    Sqlites(List<String> form, Path directory) throws SQLException {
        url = "jdbc:sqlite:" + directory.resolve("events.db");
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setBusyTimeout(60_000);
        config.setGetGeneratedKeys(false);
        if (form.contains("exclusive")) {
            config.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE);
        }
        Connection first = connect();
        try (Statement statement = first.createStatement()) {
            statement.execute("pragma journal_mode = wal"); // stays with the file
            statement.execute("create table events (event blob)");
        }
        shared = form.contains("each") ? null : inserter(first);
    }

    private Connection connect() throws SQLException {
        synchronized (config) {
            Connection connection = config.createConnection(url);
            connections.add(connection);
            return connection;
        }
    }

    @Override
    public Writer writer() throws SQLException {
        return shared != null ? shared : inserter(connect());
    }

    private Writer inserter(Connection connection) throws SQLException {
        PreparedStatement insert = connection.prepareStatement("insert into events values (?)");
        return event -> {
            synchronized (insert) {
                insert.setBytes(1, (byte[]) event);
                insert.executeUpdate();
            }
            committed.increment();
        };
    }

    @Override
    public long delivered() {
        return committed.sum();
    }

    @Override
    public void verify(long count, long sum) throws SQLException, InterruptedException {
        Arrivals arrivals = new Arrivals();
        try (Statement statement = connections.get(0).createStatement();
                ResultSet rows = statement.executeQuery("select event from events")) {
            while (rows.next()) {
                arrivals.add(rows.getBytes(1));
            }
        }
        arrivals.expect(count, sum);
    }

    @Override
    public void close() throws SQLException {
        for (Connection connection : connections) {
            connection.close();
        }
    }
}
