package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingListener;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

@Service
class Positions {

    public record Position(String vehicle, double latitude, double longitude) {}

    private final JdbcTemplate jdbc;
    private final Executor executor;

    Positions(JdbcTemplate jdbc, @Qualifier("applicationTaskExecutor") Executor executor) {
        this.jdbc = jdbc;
        this.executor = executor;
    }

    /** The future stands for any asynchronous client. Until it completes, these vehicles are in no other call. */
    @RingListener("positions")
    public CompletableFuture<?> upsert(List<Position> positions) {
        List<Object[]> rows = positions.stream()
                .map(position -> new Object[] {position.vehicle(), position.latitude(), position.longitude()})
                .toList();
        return CompletableFuture.runAsync(() -> jdbc.batchUpdate("""
                merge into positions old
                using (values (?, cast(? as float8), cast(? as float8))) fresh (vehicle, latitude, longitude)
                on old.vehicle = fresh.vehicle
                when matched then update set latitude = fresh.latitude, longitude = fresh.longitude
                when not matched then insert values (fresh.vehicle, fresh.latitude, fresh.longitude)""", rows), executor);
    }
}
