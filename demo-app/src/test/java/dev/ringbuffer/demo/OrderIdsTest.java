package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrderIdsTest {

    @Test
    void idsGoOnAfterTheLastOrderWhereverARestartFindsIt(@TempDir Path directory) {
        long expected = 1;
        // These leave their order in the database, in "failed" and in "orders". The last run only looks.
        for (String trouble : new String[] {"mailSlow", "databaseRefuses", "databaseDown", "mailSlow"}) {
            try (RunningDemo demo =
                    new RunningDemo(directory, "--ringbuffer.defaults.consumer.shutdown-timeout=100ms")) {
                demo.send("PATCH", "/conditions", "{\"" + trouble + "\": true}");

                assertThat(demo.context
                                .getBean(OrderService.class)
                                .place("tea", 1)
                                .id())
                        .isEqualTo(expected++);

                if (!trouble.equals("databaseDown")) {
                    demo.flush();
                }
            }
        }
    }
}
