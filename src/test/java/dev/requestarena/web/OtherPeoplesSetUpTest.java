package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.function.Function;

import io.restassured.path.json.JsonPath;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.tomcat.util.descriptor.web.FilterDef;
import org.apache.tomcat.util.descriptor.web.FilterMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.ContentCachingResponseWrapper;

import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

/** Handlers that use arenas, in an application that has more than the defaults. */
class OtherPeoplesSetUpTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("spring.main.sources=" + Extras.class.getName(),
			"server.http2.enabled=true", "spring.mvc.apiversion.use.header=Version",
			"spring.mvc.apiversion.required=false", "springdoc.api-docs.enabled=true");

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	void aFilterOfTheHighestPrecedenceHasTheArenaAndKeepsTheReply() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client.head("POST /end/status", "Cache: 10", "Content-Length: 1000").reply().body())
				.isEqualTo("unprocessable");
			assertThat(this.probe.awaitNote("after the chain")).isEqualTo("intact");
			assertThat(client.body(1000).head("GET /take/1", "Cache: 9000000").reply().status()).isEqualTo(413);
		}
	}

	@Test
	void aFilterAheadOfTheLibrarysKeepsTheReplyToo() throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			RawClient.Reply reply = client.head("POST /wrapped", "Outermost: yes", "Content-Length: 9000000")
				.body(9_000_000)
				.reply();
			assertThat(reply.body()).contains("requestedBytes");
			assertThat(this.probe.awaitNote("outermost")).isEqualTo(false);
		}
	}

	@Test
	void versionedHandlersAreForeseenAndSpoilNoOtherForecast() {
		assertThat(get("/large/1", "Filter-Bytes", "20000000").statusCode()).isEqualTo(200);
		assertThat(get("/versioned", "Version", "1", "Filter-Bytes", "20000000").statusCode()).isEqualTo(413);
		assertThat(get("/versioned", "Version", "2", "Filter-Bytes", "20000000").body()).isEqualTo("two");
		assertThat(get("/versioned", "Version", "many", "Filter-Bytes", "10").statusCode()).isEqualTo(400);
	}

	@Test
	void openApiDoesNotListTheAllocator() {
		JsonPath document = app.given().get("/v3/api-docs").jsonPath();
		assertThat(document.getList("paths.'/take/{bytes}'.get.parameters.name")).containsExactly("bytes", "gate");
		assertThat(document.prettify()).doesNotContain("Allocator");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "/cut/100000", "/async/stream?preamble=100000&bytes=9000000", "/async/events?bytes=9000000" })
	void overHttp2ACutReplyResetsItsStreamAndNoOther(String path) throws Exception {
		try (HttpClient client = HttpClient.newHttpClient()) {
			Function<String, HttpRequest> request = (target) -> HttpRequest.newBuilder(app.uri(target)).build();
			assertThat(client.send(request.apply("/nothing"), HttpResponse.BodyHandlers.ofString()).version())
				.isEqualTo(HttpClient.Version.HTTP_2);
			var other = client.sendAsync(request.apply("/take/1?gate=other"), HttpResponse.BodyHandlers.ofString());
			this.probe.awaitNote("other reached");
			try {
				assertThatIOException()
					.isThrownBy(() -> client.send(request.apply(path), HttpResponse.BodyHandlers.ofByteArray()))
					.withMessageContaining("RST_STREAM");
			}
			finally {
				this.probe.open("other");
			}
			assertThat(other.join().body()).isEqualTo("intact");
		}
	}

	@RestController
	static class Extras {

		@GetMapping(path = "/versioned", version = "1")
		String one() {
			return "one";
		}

		@GetMapping(path = "/versioned", version = "2")
		@RequestArena(limit = "30MB")
		String two() {
			return "two";
		}

		@Bean
		FilterRegistrationBean<Filter> cachingFilter(Probe probe) {
			FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(caching("Cache", (request) -> {
				Probe.Marked block = probe.take(request.getIntHeader("Cache"));
				return () -> probe.note("after the chain", () -> probe.check(block));
			}));
			registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
			return registration;
		}

		@Bean
		WebServerFactoryCustomizer<TomcatServletWebServerFactory> outermostFilter(Probe probe) {
			Filter filter = caching("Outermost", (_) -> () -> probe.note("outermost",
					() -> MemoryResources.getDefaultResource() instanceof MonotonicBufferResource));
			return (factory) -> factory.addContextCustomizers((context) -> {
				FilterDef definition = new FilterDef();
				definition.setFilterName("outermost");
				definition.setFilter(filter);
				definition.setAsyncSupported("true");
				context.addFilterDef(definition);
				FilterMap mapping = new FilterMap();
				mapping.setFilterName("outermost");
				mapping.addURLPattern("/*");
				context.addFilterMapBefore(mapping);
			});
		}

		private static Filter caching(String header, Function<HttpServletRequest, Runnable> around) {
			return (request, response, chain) -> {
				if (((HttpServletRequest) request).getHeader(header) == null) {
					chain.doFilter(request, response);
					return;
				}
				Runnable after = around.apply((HttpServletRequest) request);
				var cached = new ContentCachingResponseWrapper((HttpServletResponse) response);
				chain.doFilter(request, cached);
				after.run();
				cached.copyBodyToResponse();
			};
		}

	}

}
