package dev.requestarena.service;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

import io.restassured.RestAssured;
import io.restassured.config.EncoderConfig;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.ArenaMonitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.matchesPattern;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class TableEndpointsTest {

	private static final String AGGREGATE = "/v1/tables/aggregate";

	private static final String SORT = "/v1/tables/sort";

	private static final Path DATA = Path.of("../shared/data");

	private static final byte[] SMALL = Tables.utf8("k,v\né,1.5\nb,NA\né,2\n");

	@RegisterExtension
	static RunningApplication app = new RunningApplication(TableServiceApplication.class, "arena.request.limit=2MB",
			"tables.max-upload-size=8MB");

	private static RequestSpecification request() {
		return app.given()
			.config(RestAssured.config()
				.encoderConfig(
						EncoderConfig.encoderConfig().appendDefaultContentCharsetToContentTypeIfUndefined(false)));
	}

	private static RequestSpecification upload(byte[] file) {
		return request().contentType("text/csv").body(file);
	}

	@AfterEach
	void theCountersReturnToZero() {
		await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(5)).untilAsserted(() -> {
			assertThat(app.bean(ArenaMonitor.class).statistics().active()).isZero();
			assertThat(app.bean(ChunkPool.class).poolStatistics().inUseBytes()).isZero();
		});
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			airports.csv,     state,   latitude,      57, AK,     263, 16130.92373029, 135077.84146143
			penguins_raw.csv, Species, Body Mass (g), 3,  Adelie, 152, 558800,         1437000
			population.csv,   Year,    Value,         65, 1990,   265, 55238908377,    3752600645022
			""")
	void thePublicFilesGiveTheirReferenceAnswers(String name, String by, String sum, int groups, String key,
			String count, String groupSum, BigDecimal total) throws IOException {
		assumeTrue(Files.isDirectory(DATA));
		Response reply = upload(Files.readAllBytes(DATA.resolve(name))).queryParam("by", by)
			.queryParam("sum", sum)
			.post(AGGREGATE);
		List<List<String>> rows = Tables.parse(reply.asString());
		assertThat(rows.getFirst()).containsExactly(by, "count", sum + "_sum");
		assertThat(rows).hasSize(1 + groups)
			.filteredOn((row) -> row.getFirst().startsWith(key))
			.singleElement()
			.satisfies((row) -> assertThat(row).endsWith(count, groupSum));
		assertThat(rows.stream().skip(1).map((row) -> new BigDecimal(row.get(2))).reduce(BigDecimal::add))
			.contains(total);
	}

	@Test
	void theSampleFileGivesItsDocumentedAnswer() throws IOException {
		upload(Files.readAllBytes(Path.of("docs/examples/orders.csv"))).post(AGGREGATE + "?by=state&sum=amount")
			.then()
			.contentType("text/csv;charset=UTF-8")
			.header("Arena-Used-Bytes", matchesPattern("[1-9]\\d*"))
			.body(equalTo("state,count,amount_sum\nCA,4,373.74\nNY,3,618.80\nTX,3,777.83\nWA,2,258.20\n"));
	}

	@Test
	void aLargeBodyThatCurlLabelsAsAFormIsStillTheFile() {
		request().contentType("application/x-www-form-urlencoded")
			.body("k,v\n" + "a=b&c,1\n".repeat(400_000))
			.post(AGGREGATE + "?by=k&sum=v")
			.then()
			.body(equalTo("k,count,v_sum\na=b&c,400000,400000\n"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			application/json                  | true
			application/json, text/plain, */* | true
			text/csv;q=0.5, application/json  | true
			text/csv, application/json;q=0.9  | false
			*/*                               | false
			""")
	void theAcceptHeaderChoosesTheReply(String accept, boolean json) {
		assertThat(upload(SMALL).header("Accept", accept).post(AGGREGATE + "?max=v&by=k&sum=v").asByteArray())
			.asString(StandardCharsets.UTF_8)
			.isEqualTo(json ? """
					[
					{"k":"é","count":2,"v_max":2,"v_sum":3.5},
					{"k":"b","count":1,"v_max":null,"v_sum":null}
					]
					""" : "k,count,v_max,v_sum\né,2,2,3.5\nb,1,,\n");
	}

	@Test
	void anUnknownColumnIsA400WithTheColumnsThatExist() {
		upload(SMALL).accept("text/csv")
			.post(AGGREGATE + "?by=nope")
			.then()
			.statusCode(400)
			.contentType("application/problem+json")
			.body("detail", containsString("'nope'"))
			.body("columns", contains("k", "v"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			avg=v                       | no parameter 'avg'
			by=                         | is empty
			decimal=x                   | point or comma
			decimal=point&decimal=comma | more than once
			delimiter=ab                | delimiter must be
			delimiter=a                 | cannot be a delimiter
			charset=none                | charset 'none' is unknown
			header=-1                   | whole number from 0
			header=9                    | ends before line 9
			spreadsheet=yes             | true or false
			""")
	void aBadParameterIsA400ThatNamesIt(String query, String words) {
		upload(SMALL).post(AGGREGATE + "?" + query).then().statusCode(400).body("detail", containsString(words));
	}

	@Test
	void aBadCellIsA422WithItsLineAndColumn() {
		upload(SMALL).post(AGGREGATE + "?sum=k")
			.then()
			.statusCode(422)
			.contentType("application/problem+json")
			.body("line", equalTo(2), "column", equalTo("k"));
	}

	@ParameterizedTest
	@ValueSource(strings = { AGGREGATE + "?by=k&sum=v", SORT + "?by=v:desc&limit=2" })
	void everyKindOfUploadGivesTheSameAnswer(String path) {
		String expected = upload(SMALL).post(path).then().statusCode(200).extract().asString();
		byte[] wide = "k,v\né,1.5\nb,NA\né,2\n".getBytes(StandardCharsets.UTF_16BE);
		List<RequestSpecification> uploads = List.of(
				request().contentType("text/csv").body(new ByteArrayInputStream(SMALL)),
				upload(Tables.gzip(SMALL)).header("Content-Encoding", "gzip"),
				request().multiPart("file", "t.csv", SMALL),
				request().multiPart("file", "t.csv.gz", Tables.gzip(SMALL)),
				request().contentType("text/csv; charset=UTF-16BE").body(wide));
		assertThat(expected).contains("é");
		assertThat(uploads).allSatisfy((each) -> assertThat(each.post(path).asString()).isEqualTo(expected));
	}

	@Test
	void aFaultyUploadIsRefusedWithItsCause() {
		String path = SORT + "?by=k";
		upload(SMALL).header("Content-Encoding", "br").post(path).then().statusCode(415);
		upload(SMALL).header("Content-Encoding", "gzip")
			.post(path)
			.then()
			.statusCode(422)
			.body("detail", containsString("gzip"));
		upload(new byte[0]).post(path).then().statusCode(422).body("detail", containsString("empty"));
		upload(SMALL).post(SORT).then().statusCode(400).body("detail", containsString("by="));
		request().multiPart("file", "a.csv", SMALL)
			.multiPart("other", "b.csv", SMALL)
			.post(path)
			.then()
			.statusCode(400)
			.body("detail", containsString("'other'"));
		request().multiPart("limit", "1")
			.multiPart("file", "a.csv", SMALL)
			.post(path)
			.then()
			.statusCode(400)
			.body("detail", containsString("in the URL"));
	}

	@Test
	void theUploadLimitCountsDecompressedBytes() {
		upload(Tables.gzip(Tables.utf8("k\n".repeat(5 << 20)))).header("Content-Encoding", "gzip")
			.post(AGGREGATE)
			.then()
			.statusCode(413)
			.body("detail", containsString("tables.max-upload-size"), "limitBytes", equalTo(8 << 20));
	}

	@ParameterizedTest
	@ValueSource(strings = { "comma_in_quotes", "empty", "empty_crlf", "escaped_quotes", "json", "newlines",
			"newlines_crlf", "quotes_and_newlines", "simple", "simple_crlf", "utf8" })
	void theCsvSpectrumReadsCorrectly(String name) throws IOException {
		assumeTrue(Files.isDirectory(DATA));
		List<Map<String, String>> expected = JsonPath
			.from(Files.readString(DATA.resolve("csv-spectrum/json/" + name + ".json")))
			.get();
		String file = Files.readString(DATA.resolve("csv-spectrum/csvs/" + name + ".csv"));
		String key = Tables.parse(file).getFirst().getFirst();
		List<Map<String, String>> actual = upload(Tables.utf8(file)).accept("application/json")
			.queryParam("by", key)
			.post(SORT)
			.jsonPath()
			.get();
		assertThat(actual).containsExactlyInAnyOrderElementsOf(expected);
	}

	@ParameterizedTest
	@ValueSource(strings = { AGGREGATE, SORT })
	void theOpenApiExamplesGiveTheRepliesThatTheyShow(String path) {
		JsonPath api = app.given().get("/v3/api-docs").jsonPath().setRootPath("paths.'" + path + "'.post");
		RequestSpecification example = upload(Tables.utf8(api.getString("requestBody.content.'text/csv'.example")));
		List<Map<String, Object>> parameters = api.getList("parameters");
		for (Map<String, Object> parameter : parameters) {
			Object value = parameter.get("example");
			if (value != null) {
				example.queryParam((String) parameter.get("name"),
						(value instanceof List<?> list) ? list : List.of(value));
			}
		}
		example.post(path).then().body(equalTo(api.getString("responses.'200'.content.'text/csv'.example")));
		upload(SMALL).post(path + "?x")
			.then()
			.body("detail",
					containsString("takes " + String.join(", ", api.getList("parameters.name", String.class)) + "."));
		app.given().get("/swagger-ui.html").then().statusCode(200).body(containsString("swagger-ui"));
	}

	@Test
	void tooManyGroupsForTheArenaIsA413() {
		upload(BenchmarkFile.generate(60_000, 10, false)).post(AGGREGATE + "?by=id&sum=amount")
			.then()
			.statusCode(413)
			.contentType("application/problem+json")
			.body("limitBytes", equalTo(2 << 20));
	}

}
