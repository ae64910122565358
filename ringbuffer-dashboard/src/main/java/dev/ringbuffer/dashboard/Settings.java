package dev.ringbuffer.dashboard;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The answer of {@code ringdashboard/settings}: what the page must know to call the {@code ringbuffers} endpoint. */
final class Settings {

    static final String PATH = "settings";

    /** The header that Spring Security expects on a POST. */
    record Csrf(String header, String token) {}

    private Settings() {}

    /** Maps keep the field names safe from the application's own Jackson settings. */
    static Map<String, Object> of(Routes routes, @Nullable Csrf csrf) {
        Map<String, Object> json = new LinkedHashMap<>();
        routes.fromDirectoryToRings().ifPresent(url -> json.put("rings", url));
        json.put("writable", routes.ringsAreWritable());
        if (csrf != null) {
            json.put("csrf", Map.of("header", csrf.header(), "token", csrf.token()));
        }
        return OperationResponseBody.of(json);
    }
}
