package dev.requestarena.json;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.junit.jupiter.api.Test;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.internal.estimate.JsonEstimator;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Types and syntax that are hard to follow. {@link HeapEstimateIT} measures the usual.
 */
@SuppressWarnings("ArrayRecordComponent")
class HeapEstimateTest {

	private static final JsonMapper MAPPER = JsonMapper.builder().addModule(new PmrJsonModule()).build();

	private static final int COUNT = 50_000;

	private static final String WORDS = "[" + "\"a\",".repeat(COUNT) + "\"a\"]";

	/** A string of one letter, its array, and the reference to it. */
	private static final long WORDS_BYTES = COUNT * 52L;

	private static long estimate(JsonMapper mapper, String body, Class<?> type) throws IOException {
		return new JsonEstimator(mapper)
			.estimate(new ByteArrayInputStream(body.getBytes(StandardCharsets.UTF_8)), null, type)
			.peakBytes();
	}

	@Test
	void aSubtypeIsFollowedIntoItsWrapper() throws IOException {
		assertThat(estimate(MAPPER, "{\"words\":{\"list\":" + WORDS + "}}", Wrapped.class)).isBetween(WORDS_BYTES,
				2 * WORDS_BYTES);
	}

	@Test
	void aNameThatSubtypesShareCountsAsUntyped() throws IOException {
		String body = "{\"type\":\"polygon\",\"coordinates\":[[" + "[1.5,2.5],".repeat(COUNT) + "[1,2]]]}";
		assertThat(estimate(MAPPER, body, Geometry.class)).isBetween(COUNT * 36L, COUNT * 180L);
	}

	@Test
	void theMappersOwnSyntaxIsRead() throws IOException {
		JsonMapper lenient = JsonMapper.builder().enable(JsonReadFeature.ALLOW_JAVA_COMMENTS).build();
		assertThat(estimate(lenient, "/* first */" + WORDS, String[].class)).isBetween(WORDS_BYTES, 2 * WORDS_BYTES);
	}

	@Test
	void whatCannotBeFollowedCountsForItsLength() throws IOException {
		for (String body : List.of("{\"unknown\":" + WORDS + "}", "/* first */" + WORDS)) {
			assertThat(estimate(MAPPER, body, Plain.class)).isBetween((long) body.length(), body.length() + 100L);
		}
	}

	@Test
	void onlyWhatLiesOutsideTheContainersCounts() throws IOException {
		String text = "\"" + "€".repeat(1_000_000) + "\"";
		assertThat(estimate(MAPPER, "{\"text\":" + text + ",\"list\":" + WORDS + "}", Mixed.class))
			.isBetween(WORDS_BYTES, 2 * WORDS_BYTES);
		assertThat(estimate(MAPPER, "{\"text\":" + text + ",\"list\":[]}", Mixed.class)).isLessThan(20_000);
		assertThat(estimate(MAPPER, "{\"stored\":{\"vector\":" + WORDS + "}}", Wrapped.class)).isLessThan(20_000);
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
	@JsonSubTypes({ @JsonSubTypes.Type(value = Words.class, name = "words"),
			@JsonSubTypes.Type(value = Stored.class, name = "stored") })
	interface Wrapped {

	}

	record Words(List<String> list) implements Wrapped {
	}

	record Stored(PmrVector<String> vector) implements Wrapped {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
	@JsonSubTypes({ @JsonSubTypes.Type(value = Point.class, name = "point"),
			@JsonSubTypes.Type(value = Polygon.class, name = "polygon") })
	interface Geometry {

	}

	record Point(double[] coordinates) implements Geometry {
	}

	record Polygon(double[][][] coordinates) implements Geometry {
	}

	record Plain(int id) {
	}

	record Mixed(PmrString text, List<String> list) {
	}

}
