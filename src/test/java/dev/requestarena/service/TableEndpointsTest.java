package dev.requestarena.service;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.ArenaMonitor;
import io.restassured.RestAssured;
import io.restassured.config.EncoderConfig;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.matchesPattern;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class TableEndpointsTest {

	private static final String AGGREGATE = "/v1/tables/aggregate";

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
			.asString(java.nio.charset.StandardCharsets.UTF_8)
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
			header=0                    | whole number from 1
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

	@Test
	void tooManyGroupsForTheArenaIsA413() {
		upload(BenchmarkFile.generate(60_000, 10, false)).post(AGGREGATE + "?by=id&sum=amount")
			.then()
			.statusCode(413)
			.contentType("application/problem+json")
			.body("limitBytes", equalTo(2 << 20));
	}

}
