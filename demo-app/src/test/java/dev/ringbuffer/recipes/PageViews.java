package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class PageViews {

    record View(UUID id, String path, OffsetDateTime at) {}

    private final JdbcTemplate jdbc;

    PageViews(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @RingCapture("views")
    public View viewed(String path) {
        return new View(UUID.randomUUID(), path, OffsetDateTime.now(ZoneOffset.UTC));
    }

    @Transactional
    @RingListener("views")
    public void insert(List<View> views) {
        List<Object[]> rows = views.stream()
                .map(view -> new Object[] {view.id(), view.path(), view.at()})
                .toList();
        jdbc.batchUpdate("insert into views (id, path, at) values (?, ?, ?) on conflict do nothing", rows);
    }
}
