package dev.ringbuffer.demo;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.stream.Stream;

/** Talks to a demo on a loopback port. */
class DemoClient {

    private final HttpClient client = HttpClient.newHttpClient();
    private final String port;

    DemoClient(String port) {
        this.port = port;
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    String text(String path) {
        return send(HttpRequest.newBuilder(URI.create(url(path)))).body();
    }

    DocumentContext json(String path) {
        return JsonPath.parse(text(path));
    }

    HttpResponse<String> post(String path, String json) {
        return send("POST", path, json);
    }

    HttpResponse<String> send(String method, String path, String json) {
        return send(HttpRequest.newBuilder(URI.create(url(path)))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(json)));
    }

    /** Of a response that may never end. */
    Stream<String> lines(String path) {
        return client.sendAsync(
                        HttpRequest.newBuilder(URI.create(url(path))).build(), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body();
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        return client.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }
}
