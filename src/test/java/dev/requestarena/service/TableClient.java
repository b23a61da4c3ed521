package dev.requestarena.service;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.stream.Collectors;

import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Sends a file as {@code curl --data-binary} does. In files and replies, ⏎ is a line end
 * and ⇥ a tab.
 */
record TableClient(RunningApplication app) {

	private static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	static byte[] bytes(String file) {
		return Tables.utf8(file.replace('⏎', '\n').replace('⇥', '\t'));
	}

	HttpResponse<String> send(byte[] file, String request) {
		try {
			return HTTP.send(HttpRequest.newBuilder(this.app.uri("/v1/tables/" + request))
				.timeout(Duration.ofMinutes(1))
				.header("Content-Type", "application/x-www-form-urlencoded")
				.POST(HttpRequest.BodyPublishers.ofByteArray(file))
				.build(), HttpResponse.BodyHandlers.ofString());
		}
		catch (IOException | InterruptedException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** Returns the rows of a reply, without its header. */
	String rows(byte[] file, String request) {
		HttpResponse<String> reply = send(file, request);
		assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
		return reply.body().lines().skip(1).collect(Collectors.joining("⏎"));
	}

	String rows(String file, String request) {
		return rows(bytes(file), request);
	}

	/** Returns the detail of a refusal. */
	String refusal(byte[] file, String request, int status) {
		HttpResponse<String> reply = send(file, request);
		assertThat(reply.statusCode()).as(reply.body()).isEqualTo(status);
		return JsonMapper.shared().readTree(reply.body()).get("detail").asString();
	}

	String refusal(String file, String request, int status) {
		return refusal(bytes(file), request, status);
	}

}
