package dev.ringbuffer.recipes;

import dev.ringbuffer.spring.RingCapture;
import dev.ringbuffer.spring.RingListener;
import java.time.Instant;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class PageViews {

    record View(String path, Instant at) {}

    private final JdbcTemplate jdbc;

    PageViews(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @RingCapture("views")
    public View viewed(String path) {
        return new View(path, Instant.now());
    }

    @Transactional // all or nothing, so that a retry inserts no row twice
    @RingListener("views")
    public void insert(List<View> views) {
        List<Object[]> rows = views.stream()
                .map(view -> new Object[] {view.path(), view.at()})
                .toList();
        jdbc.batchUpdate("insert into views (path, at) values (?, ?)", rows);
    }
}
