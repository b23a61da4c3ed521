package com.example.manual;

import java.io.IOException;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.sun.net.httpserver.HttpServer;
import io.restassured.response.Response;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

import dev.requestarena.support.Pages;
import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.ArenaMonitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.springframework.http.MediaType.APPLICATION_JSON;

/** Runs the manual's examples, with the properties that it shows. */
class ManualTest {

	private static final String PAGE = "docs/library.md";

	private static final String SALES = "[{\"id\":1,\"item\":\"tea\",\"total\":2.50},{\"id\":2,\"item\":\"pot\",\"total\":30.00}]";

	private static HttpServer pricing;

	private static RunningApplication app;

	@BeforeAll
	static void start() throws IOException {
		pricing = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0);
		pricing.createContext("/prices", (exchange) -> {
			try (exchange) {
				String sales = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
				exchange.getResponseHeaders().set("Content-Type", "application/json");
				exchange.sendResponseHeaders(200, 0);
				exchange.getResponseBody().write(sales.replace("2.50", "3.00").getBytes(StandardCharsets.UTF_8));
			}
		});
		pricing.start();
		Stream<String> shown = Pattern.compile("(?s)```properties\n(.*?)```")
			.matcher(Files.readString(Path.of(PAGE)))
			.results()
			.flatMap((block) -> block.group(1).lines());
		app = new RunningApplication(ManualApplication.class,
				Stream
					.concat(shown,
							Stream.of("spring.datasource.url=jdbc:h2:mem:manual", "springdoc.api-docs.enabled=false",
									"pricing.url=http://127.0.0.1:" + pricing.getAddress().getPort()))
					.toArray(String[]::new))
			.start();
		app.bean(JdbcClient.class).sql("""
				create table sale (id bigint, item varchar(20), total decimal(9, 2));
				insert into customer (id, name) values (1, 'Grace'), (2, 'Ada')""").update();
	}

	@AfterAll
	static void stop() {
		pricing.stop(0);
		app.close();
	}

	@Test
	void thePageShowsTheCodeThatIsRunHere() throws IOException {
		Pages.assertExamplesAreIn(ManualTest.class.getPackage(), PAGE);
	}

	@Test
	void aProtectedApplicationServesItsReportInTurn() {
		assertThat(app.given().get("/report?pages=2").asString()).isEqualTo("[\"Page 1\",\"Page 2\"]");
		assertThat(app.bean(ArenaMonitor.class).heap().orElseThrow().limitBytes())
			.isEqualTo(Runtime.getRuntime().maxMemory() / 2);
		assertThat(app.context().containsBean("arenaHeapGuard")).isTrue();
	}

	@Test
	void beansAreBoundValidatedAndChanged() {
		assertThat(post("/pets", "[{\"name\":\" Rex\"},{\"name\":\"Tom \"}]").asString())
			.isEqualTo("[{\"name\":\"Rex\"},{\"name\":\"Tom\"}]");
		assertThat(post("/pets", "[{\"name\":\" \"}]").statusCode()).isEqualTo(400);
	}

	@Test
	void whatIsImportedInTheBackgroundIsExported() {
		assertThat(post("/imports", SALES).statusCode()).isEqualTo(202);
		await().untilAsserted(() -> assertThat(app.given().get("/sales?over=0").asString()).isEqualTo(SALES));
		assertThat(app.given().get("/sales?over=10").jsonPath().getList("item")).containsExactly("pot");
	}

	@Test
	void entitiesAreExported() {
		assertThat(app.given().get("/customers").asString())
			.isEqualTo("[{\"id\":2,\"name\":\"Ada\"},{\"id\":1,\"name\":\"Grace\"}]");
	}

	@Test
	void anotherServiceIsSentOneContainerAndFillsAnother() {
		assertThat(post("/quotes", SALES).asString()).isEqualTo("33.00");
	}

	@Test
	void anUploadIsCounted() {
		byte[] log = "/a\n/b\n/a\n".getBytes(StandardCharsets.UTF_8);
		assertThat(app.given().multiPart("log", "log.txt", log).post("/visits").jsonPath().getMap("$"))
			.isEqualTo(Map.of("/a", 2, "/b", 1));
	}

	@Test
	void theSliceTestPasses() throws Exception {
		TestContextManager manager = new TestContextManager(Quietly.class);
		PetControllerTest test = new Quietly();
		Method example = PetControllerTest.class.getDeclaredMethod("namesAreTidied");
		manager.prepareTestInstance(test);
		try {
			example.invoke(test);
		}
		finally {
			manager.afterTestMethod(test, example, null);
			manager.getTestContext().markApplicationContextDirty(null);
		}
	}

	private static Response post(String path, String json) {
		return app.given().contentType("application/json").body(json).post(path);
	}

	/** Abstract, since Spring's extension does not run on this version of JUnit. */
	@WebMvcTest(PetController.class)
	abstract static class PetControllerTest {

		@Autowired
		MockMvcTester mvc;

		@Test
		void namesAreTidied() {
			assertThat(this.mvc.post().uri("/pets").contentType(APPLICATION_JSON).content("[{\"name\":\" Rex \"}]"))
				.hasBodyTextEqualTo("[{\"name\":\"Rex\"}]");
		}

	}

	/** Private, so that JUnit leaves it to {@link ManualTest#theSliceTestPasses}. */
	@TestPropertySource(
			properties = { "spring.config.name=none", "spring.main.banner-mode=off", "logging.level.root=warn" })
	private static final class Quietly extends PetControllerTest {

	}

}
