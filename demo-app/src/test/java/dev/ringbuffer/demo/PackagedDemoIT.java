package dev.ringbuffer.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackagedDemoIT {

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theJarDeliversEventsAndDrainsAtSigterm(boolean aot) throws Exception {
        try (PackagedDemo jar = new PackagedDemo(directory, aot, "--ringbuffer.rings.orders.consumer.max-delay=1h")) {
            DemoClient demo = jar.awaitStart();
            assertThat(jar.log().contains("AOT-processed")).isEqualTo(aot);
            assertThat(demo.text("/actuator/ringdashboard")).contains("ringdashboard/assets/page.js");
            assertThat(demo.text("/actuator/ringdashboard/assets/page.js")).contains("readRings");
            assertThat(demo.json("/actuator/ringdashboard/settings").read("writable", Boolean.class))
                    .isTrue();
            Stream<String> feed = demo.lines("/orders/feed"); // and stays open, which must not delay the shutdown
            demo.post("/burst?orders=507", "");
            assertThat(feed.filter(line -> line.startsWith("data: {")).findFirst())
                    .hasValue("data: {\"id\":1,\"product\":\"tea\",\"quantity\":1}");
            await().until(() -> demo.json("/actuator/ringbuffers/orders").read("groups.db.handled", Long.class) == 500);

            jar.process.destroy();

            assertThat(jar.process.waitFor(30, TimeUnit.SECONDS)).isTrue();
            assertThat(jar.log()).contains("Graceful shutdown complete");
        }
        assertThat(PackagedDemo.savedIn(directory)).hasSize(507);
    }
}
