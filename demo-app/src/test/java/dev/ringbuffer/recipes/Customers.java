package dev.ringbuffer.recipes;

import dev.ringbuffer.request.RequestRing;
import dev.ringbuffer.spring.RingListener;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.stereotype.Service;

@Service
class Customers {

    private final RequestRing<Long, String> namesRing;
    private final NamedParameterJdbcTemplate jdbc;

    Customers(RequestRing<Long, String> namesRing, NamedParameterJdbcTemplate jdbc) {
        this.namesRing = namesRing;
        this.jdbc = jdbc;
    }

    /** Completes with null for an unknown id. */
    public CompletableFuture<String> nameOf(long id) {
        return namesRing.request(id, Duration.ofSeconds(5));
    }

    @RingListener("names")
    public Map<Long, String> namesOf(List<Long> ids) {
        Map<Long, String> names = new HashMap<>();
        jdbc.query("select id, name from customers where id in (:ids)", Map.of("ids", ids), row -> {
            names.put(row.getLong("id"), row.getString("name"));
        });
        return names;
    }
}
