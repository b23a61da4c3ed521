package dev.requestarena.web;

import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

import static dev.requestarena.web.BodyHandlers.orders;
import static dev.requestarena.web.BodyHandlers.post;
import static dev.requestarena.web.BodyHandlers.send;
import static org.assertj.core.api.Assertions.assertThat;

class ArenaBodiesTest {

	@RegisterExtension
	static RunningApplication app = BodyHandlers.application("spring.threads.virtual.enabled=true");

	@AfterEach
	void nothingLeaks() {
		BodyHandlers.assertSettles(app);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/vector", "/entity", "/later", "/document" })
	void aBodyComesBackAsFromAList(String path) {
		for (String body : List.of("[]", orders(2), orders(30_000))) {
			assertThat(post(app, path, body).body().equals(post(app, "/list", body).body())).isTrue();
			assertThat(send(app, path, body.getBytes(StandardCharsets.UTF_8), true, "application/json").join().body())
				.hasSameSizeAs(body);
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			application/json | [{"id":1,                                  | 400
			application/json | [{"id":"one"}]                             | 400
			application/json | {"id":1}                                   | 400
			application/json | [] []                                      | 400
			application/json | null                                       | 400
			application/json | ''                                         | 400
			application/json | [{"id":1,"customer_name":"a","qty":0}]     | 400
			application/json | [{"id":1,"customer_name":"a","qty":1,"x":1}] | 200
			text/plain       | []                                         | 415
			application/xml  | []                                         | 415
			""")
	void badInputGetsWhatAListGets(String type, String body, int status) {
		HttpResponse<String> ours = send(app, "/vector", body.getBytes(StandardCharsets.UTF_8), false, type).join();
		HttpResponse<String> lists = send(app, "/list", body.getBytes(StandardCharsets.UTF_8), false, type).join();
		assertThat(List.of(ours.statusCode(), lists.statusCode())).containsOnly(status);
		assertThat(ours.body()).isEqualTo(lists.body().replace("/list", "/vector"));
	}

	@Test
	void jacksonsReadLimitsApply() {
		assertThat(post(app, "/document", "[".repeat(501) + "]".repeat(501)).statusCode()).isEqualTo(400);
		assertThat(post(app, "/document", "1".repeat(2000)).statusCode()).isEqualTo(400);
	}

	@ParameterizedTest
	@CsvSource({ "UTF-8,true,false", "UTF-16LE,true,false", "UTF-16BE,true,true", "UTF-16,false,true",
			"UTF-32BE,true,false", "ISO-8859-1,false,true", "windows-1252,false,true" })
	void everyEncodingReadsAsUtf8Does(Charset charset, boolean mark, boolean declared) {
		byte[] body = ((mark ? "\uFEFF" : "") + orders(400)).getBytes(charset);
		for (String path : List.of("/vector", "/document", "/text")) {
			assertThat(send(app, path, body, false, "application/json" + (declared ? ";charset=" + charset : "")).join()
				.body()).as(path).isEqualTo(orders(400));
		}
	}

	@Test
	void textThatIsNotInItsCharsetIsRefused() {
		assertThat(send(app, "/text", new byte[] { 'a', (byte) 0xE9, 'b' }, false, "text/plain").join().statusCode())
			.isEqualTo(400);
	}

	@Test
	void componentsAreValidatedAndLongTextIsStreamed() {
		String batch = "{\"name\":\"a\",\"note\":\"" + "é".repeat(2_000_000) + "\",\"orders\":" + orders(5000) + "}";
		assertThat(post(app, "/batch", batch).body().equals(batch)).isTrue();
		assertThat(post(app, "/batch", batch.replace("\"name\":\"a\"", "\"name\":\"\"")).statusCode()).isEqualTo(400);
		assertThat(post(app, "/batch", batch.replace("4999,\"customer_name\":\"Zoë\"", "4999,\"customer_name\":\"\""))
			.statusCode()).isEqualTo(400);
		assertThat(post(app, "/links", "{\"b\":[\"urn:x\"],\"a\":[]}").body())
			.isEqualTo("{\"a\":[],\"b\":[\"urn:x\"]}");
		assertThat(post(app, "/first", orders(1)).body()).isEqualTo("Zoë");
	}

	@Test
	void linesFillASequenceAndComeBack() {
		String lines = orders(5000).replace("},{", "}\n{").replaceAll("^\\[|]$", "") + "\n";
		Function<String, HttpResponse<String>> post = (
				text) -> send(app, "/vector", text.getBytes(StandardCharsets.UTF_8), true, "application/x-ndjson")
					.join();
		assertThat(post.apply(lines.replace("\n", "\r\n\n")).body()).isEqualTo(orders(5000));
		assertThat(post(app, "/vector", orders(5000), "Accept", "application/x-ndjson").body()).isEqualTo(lines);
		assertThat(Stream.of(lines + "{\"id\":", "null\n" + lines, lines + "null", orders(2)).map(post))
			.allMatch((reply) -> reply.statusCode() == 400);
		assertThat(send(app, "/list", lines.getBytes(StandardCharsets.UTF_8), false, "application/x-ndjson").join()
			.headers()
			.firstValue("Accept")).hasValueSatisfying((accepted) -> assertThat(accepted).doesNotContain("ndjson"));
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void rawBytesComeBack(boolean chunked) {
		String text = "0123456789".repeat(300_001);
		assertThat(send(app, "/bytes", text.getBytes(StandardCharsets.UTF_8), chunked, "image/png").join()
			.body()
			.equals(text)).isTrue();
	}

	@Test
	void whatCannotBeStreamedHasALimit() {
		Function<Integer, String> named = (length) -> orders(3000).replace("2999,\"customer_name\":\"Zoë",
				"2999,\"customer_name\":\"" + "x".repeat(length));
		assertThat(post(app, "/vector", named.apply(250 * 1024)).statusCode()).isEqualTo(200);
		assertThat(post(app, "/document", named.apply(3_000_000)).statusCode()).isEqualTo(200);
		String longNames = IntStream.range(0, 50)
			.mapToObj((i) -> "\"" + i + "n".repeat(40_000) + "\":1")
			.collect(Collectors.joining(",", "{", "}"));
		assertThat(List.of(post(app, "/vector", named.apply(300 * 1024)),
				post(app, "/vector", "[{\"tags\":[" + "\"a\",".repeat(500_000) + "\"\"]}]"),
				post(app, "/batch", "{\"name\":\"" + "x".repeat(1_000_000) + "\"}"), post(app, "/document", longNames)))
			.allSatisfy(
					(reply) -> assertThat(reply.body()).contains("\"status\":413", "arena.request.max-element-size"));
	}

	@Test
	void theRequestsLimitIsA413ThoughJacksonWrapsIt() {
		assertThat(post(app, "/learning", "[" + "1,".repeat(3_000_000) + "1]").body()).contains("\"status\":413",
				"arena.request.limit");
	}

	@Test
	void aRouteLearnsItsReservationUnlessItDeclaresOne() {
		String numbers = "[" + "1,".repeat(500_000) + "1]";
		app.bean(BodyHandlers.class).gate.release();
		assertThat(post(app, "/learning", numbers).body()).isEqualTo("500001");
		BodyHandlers.assertSettles(app);
		assertThat(app.given().get("/actuator/arena/routes").jsonPath().getDouble("'POST /learning'.bytesPerBodyByte"))
			.isBetween(3.8, 4.4);
		assertThat(reservationOf("/learning", numbers)).isBetween(4_200_000L, 5_200_000L);
		assertThat(reservationOf("/declared", orders(500))).isEqualTo(3 << 20);
		assertThat(reservationOf("/learning", "[1]")).isZero();
	}

	private static long reservationOf(String path, String body) {
		Semaphore gate = app.bean(BodyHandlers.class).gate;
		var reply = send(app, path, body.getBytes(StandardCharsets.UTF_8), false, "application/json");
		Scenarios.eventually(() -> assertThat(gate.hasQueuedThreads()).isTrue());
		long reserved = app.bean(ArenaMonitor.class).liveRequests(1).getFirst().reservedBytes();
		gate.release();
		assertThat(reply.join().statusCode()).isEqualTo(200);
		BodyHandlers.assertSettles(app);
		return reserved;
	}

	@Test
	void openApiDescribesTheTypesAsItDoesJavasOwn() {
		JsonNode paths = JsonMapper.shared().readTree(app.given().get("/v3/api-docs").asString()).get("paths");

		Function<String, JsonNode> schema = (path) -> paths.get(path)
			.at("/post/requestBody/content/application~1json/schema");
		assertThat(schema.apply("/vector").at("/items/$ref").asString()).endsWith("/Order");
		assertThat(schema.apply("/vector")).isEqualTo(schema.apply("/list"));
		assertThat(paths.at("/~1vector/post/responses")).isEqualTo(paths.at("/~1list/post/responses"));
		assertThat(schema.apply("/text")).isEqualTo(schema.apply("/string"));
		assertThat(schema.apply("/bytes")).isEqualTo(schema.apply("/array"));
		assertThat(schema.apply("/links").at("/additionalProperties/type").asString()).isEqualTo("array");
		assertThat(app.given().get("/v3/api-docs").asString()).doesNotContain("Pmr", "MemorySegment");
	}

	@Test
	void aMapperThatTheApplicationBuiltItselfServesToo() {
		try (var other = new RunningApplication(OwnMapper.class, "springdoc.api-docs.enabled=false").start()) {
			assertThat(post(other, "/names", "[{\"first-name\":\"Ada\"}]").body())
				.isEqualTo("[{\"first-name\":\"Ada\"}]");
		}
	}

	@SpringBootConfiguration(proxyBeanMethods = false)
	@EnableAutoConfiguration
	@RestController
	static class OwnMapper {

		@Bean
		JsonMapper mapper() {
			return JsonMapper.builder().propertyNamingStrategy(PropertyNamingStrategies.KEBAB_CASE).build();
		}

		@PostMapping("/names")
		PmrVector<Name> names(@RequestBody PmrVector<Name> names) {
			return names;
		}

		record Name(PmrString firstName) {
		}

	}

}
