package dev.requestarena.web;

import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.boot.web.server.context.WebServerApplicationContext;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** The base of tests on {@link Scenarios}: after each, all memory must have gone back. */
abstract class ScenarioTests {

	static final long MB = Scenarios.MB;

	Probe probe;

	ArenaMonitor monitor;

	abstract RunningApplication app();

	@BeforeEach
	void findBeans() {
		assertThat(((WebServerApplicationContext) app().context()).getWebServer().getClass().getSimpleName())
			.startsWith(System.getProperty("expected.server", "Tomcat"));
		this.probe = app().bean(Probe.class);
		this.monitor = app().bean(ArenaMonitor.class);
	}

	@AfterEach
	void everythingIsReleased() {
		this.probe.reset();
		Scenarios.assertSettles(app());
	}

	HttpResponse<String> get(String path, String... headers) {
		return Scenarios.get(app(), path, headers);
	}

	/** Sends a request, and returns once its handler is waiting at the gate. */
	CompletableFuture<HttpResponse<String>> hold(String path, String gate) {
		var reply = Scenarios.send(app(), path + (path.contains("?") ? "&" : "?") + "gate=" + gate);
		this.probe.awaitNote(gate + " reached");
		return reply;
	}

}
