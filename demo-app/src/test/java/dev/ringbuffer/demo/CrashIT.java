package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the front page tells a visitor to try, on the packaged jar. */
class CrashIT {

    private final List<Order> accepted = new ArrayList<>();

    /** The second run is AOT-processed. It is killed too, so that its last commits must also be in H2's file. */
    @Test
    void everyAcceptedOrderIsSavedOnceAfterAKill(@TempDir Path directory) throws IOException {
        try (PackagedDemo first = new PackagedDemo(directory, false)) {
            DemoClient demo = first.awaitStart();
            assertThat(demo.json("/process").read("pid", Long.class)).isEqualTo(first.process.pid());
            place(demo, 10);
            await().until(() -> count(demo, "orders", "consumed") == 10);
            demo.send("PATCH", "/conditions", "{\"databaseRefuses\": true}");
            place(demo, 5);
            await().until(() -> count(demo, "orders", "consumed") == 15);
            demo.send("PATCH", "/conditions", "{\"databaseDown\": true}");
            place(demo, 100);
            assertThat(count(demo, "orders", "accepted")).isEqualTo(115);
            assertThat(demo.json("/orders/count").read("rows", Long.class)).isEqualTo(10);
        }

        try (PackagedDemo second = new PackagedDemo(directory, true)) {
            DemoClient demo = second.awaitStart();
            assertThat(count(demo, "orders", "journal.recovered")).isEqualTo(100);
            assertThat(count(demo, "failed", "journal.recovered")).isEqualTo(5);
            place(demo, 10);
            demo.post("/actuator/ringbuffers/failed", "{\"action\": \"replay\"}");
            await().until(() -> count(demo, "orders", "size") + count(demo, "failed", "size") == 0);
            assertThat(count(demo, "orders", "lost.total")).isZero();
            place(demo, 1);
            await().pollInterval(Duration.ofMillis(5)).until(() -> count(demo, "orders", "size") == 0);
        }

        assertThat(PackagedDemo.savedIn(directory)).hasSize(126).isEqualTo(accepted);
    }

    /** Each has a product of its own, so one that took another's id would show. */
    private void place(DemoClient demo, int orders) {
        for (int i = 0; i < orders; i++) {
            String product = "tea " + accepted.size();
            HttpResponse<String> answer = demo.post("/orders", "{\"product\": \"" + product + "\", \"quantity\": 2}");
            assertThat(answer.statusCode()).isEqualTo(202);
            accepted.add(new Order(JsonPath.parse(answer.body()).read("id", Long.class), product, 2));
        }
    }

    private static long count(DemoClient demo, String ring, String field) {
        return demo.json("/actuator/ringbuffers/" + ring).read(field, Long.class);
    }
}
