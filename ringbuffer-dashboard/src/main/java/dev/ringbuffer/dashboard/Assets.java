package dev.ringbuffer.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.util.MimeType;
import org.springframework.web.util.HtmlUtils;

/**
 * The page and its files. They lie beside this class, where no resource handler looks, and only those listed are
 * served.
 */
final class Assets {

    static final String HTML = "text/html";
    static final String SCRIPT = "text/javascript";
    static final String STYLE = "text/css";
    static final String IMAGE = "image/svg+xml";

    private static final String PAGE = "page.html";
    private static final Map<String, String> TYPES = Map.ofEntries(
            Map.entry("actions.js", SCRIPT),
            Map.entry("card.js", SCRIPT),
            Map.entry("chart.js", SCRIPT),
            Map.entry("dom.js", SCRIPT),
            Map.entry("events.js", SCRIPT),
            Map.entry("figures.js", SCRIPT),
            Map.entry("findings.js", SCRIPT),
            Map.entry("format.js", SCRIPT),
            Map.entry("groups.js", SCRIPT),
            Map.entry("journal.js", SCRIPT),
            Map.entry("overview.js", SCRIPT),
            Map.entry("page.js", SCRIPT),
            Map.entry("rates.js", SCRIPT),
            Map.entry("server.js", SCRIPT),
            Map.entry("page.css", STYLE),
            Map.entry("icon.svg", IMAGE));

    private Assets() {}

    /** The page, which links to its files through this relative URL. */
    static WebEndpointResponse<Resource> page(String directory) throws IOException {
        String html = resource(PAGE).getContentAsString(UTF_8).replace("{directory}", HtmlUtils.htmlEscape(directory));
        return answer(new ByteArrayResource(html.getBytes(UTF_8)), HTML);
    }

    static @Nullable WebEndpointResponse<Resource> find(String file) {
        String type = TYPES.get(file);
        return type == null ? null : answer(resource(file), type);
    }

    private static WebEndpointResponse<Resource> answer(Resource body, String type) {
        return new WebEndpointResponse<>(body, new MimeType(MimeType.valueOf(type), UTF_8));
    }

    private static ClassPathResource resource(String file) {
        return new ClassPathResource(file, Assets.class);
    }

    /** Keeps the files in a native image. */
    static final class Hints implements RuntimeHintsRegistrar {
        @Override
        public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
            hints.resources().registerResource(resource(PAGE));
            TYPES.keySet().stream().sorted().map(Assets::resource).forEach(hints.resources()::registerResource);
        }
    }
}
