package dev.requestarena.web;

import java.io.IOException;
import java.net.http.HttpHeaders;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;

/** What a refusal says, on Tomcat and on Jetty. */
class RefusalReplyTest extends ScenarioTests {

	@RegisterExtension
	static RunningApplication app = Scenarios.application("scenario.large=64MB",
			"spring.main.sources=" + Cookies.class.getName());

	@Override
	RunningApplication app() {
		return app;
	}

	@Test
	void eachHeaderThatIsKeptComesOnce() {
		HttpHeaders headers = get("/cookies").headers();
		assertThat(headers.allValues("Content-Type")).containsExactly("application/problem+json");
		assertThat(headers.allValues("Date")).hasSize(1);
		assertThat(headers.allValues("Set-Cookie")).map((cookie) -> cookie.substring(0, cookie.indexOf('=')))
			.containsExactlyInAnyOrder("first", "JSESSIONID", "last");
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			GET, Accept: */*, Request less data
			POST, Content-Length: 0, Request less data
			POST, Content-Length: 5, Send less data
			POST, Transfer-Encoding: chunked, Send less data
			""")
	void onlyARequestWithABodyIsToldToSendLess(String method, String header, String advice) throws IOException {
		try (RawClient client = new RawClient(app.port())) {
			assertThat(client.head(method + " /take/9000000", header).text("0\r\n\r\n").reply().body()).contains(advice,
					"its limit of 8388608 bytes", "arena.request.limit");
		}
	}

	@Test
	void aLimitThatIsTheWholeTotalNamesTheTotal() {
		assertThat(get("/large/70000000").body())
			.contains("\"status\":413", "total memory limit of 67108864 bytes", "raise arena.total-limit")
			.doesNotContain("arena.request.limit");
	}

	@Test
	void aLimitThatWasCutToADerivedTotalNamesWhatRaisesThat() {
		try (var small = new RunningApplication(Scenarios.class, "spring.main.sources=" + SmallPool.class.getName(),
				"springdoc.api-docs.enabled=false", "logging.level.dev.requestarena=error")
			.start()) {
			assertThat(Scenarios.get(small, "/take/9000000").body())
				.contains("\"status\":413", "total memory limit of 8388608 bytes",
						"more memory, lower its heap, or set arena.total-limit")
				.doesNotContain("arena.request.limit");
		}
	}

	@RestController
	static class Cookies {

		@GetMapping("/cookies")
		void cookies(HttpServletRequest request, HttpServletResponse response, PolymorphicAllocator<Byte> allocator) {
			response.addCookie(new Cookie("first", "1"));
			request.getSession();
			response.addCookie(new Cookie("last", "2"));
			var _ = allocator.resource().allocate(9 * MB, 8);
		}

	}

	/** The total that is derived where the JVM leaves no room. */
	static class SmallPool {

		@Bean
		ChunkPool smallPool() {
			return new ChunkPool(8 * MB);
		}

	}

}
