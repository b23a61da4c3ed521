package dev.requestarena.json;

import java.io.ByteArrayInputStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.json.internal.estimate.JsonEstimator;

import static org.assertj.core.api.Assertions.assertThat;

/** Binds bodies of many shapes, and measures what the heap really keeps. */
class HeapEstimateIT {

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
		.build();

	private static final int COUNT = 150_000;

	private static String array(IntFunction<String> element) {
		return IntStream.range(0, COUNT).mapToObj(element).collect(Collectors.joining(",", "[", "]"));
	}

	private static String order(int i) {
		return "{\"id\":" + i + ",\"customer\":\"customer " + i + "\",\"total\":" + i
				+ ".25,\"day\":\"2024-02-29\",\"tags\":[\"a\",\"bc\"]}";
	}

	private static Arguments body(String name, Supplier<String> text, Type... types) {
		return Arguments.of(Named.of(name, text), List.of(types));
	}

	private static Type listOf(Type element) {
		return MAPPER.getTypeFactory().constructCollectionType(List.class, MAPPER.constructType(element));
	}

	static Stream<Arguments> bodies() {
		Type longs = new TypeReference<Map<String, Long>>() {
		}.getType();
		return Stream.of(
				body("orders", () -> array(HeapEstimateIT::order), listOf(Order.class), Order[].class, JsonNode.class,
						Object.class, listOf(Wide.class), listOf(Open.class)),
				body("empty objects", () -> array((_) -> "{}"), listOf(Order.class), listOf(Wide.class),
						listOf(Initialised.class), JsonNode.class, Object.class, listOf(longs)),
				body("empty arrays", () -> array((_) -> "[[],[]]"), JsonNode.class, Object.class, int[][][].class),
				body("small numbers", () -> array((_) -> "1,2,3,4,5,6,7,8"), JsonNode.class, Object.class,
						listOf(Long.class), long[].class, listOf(Double.class), listOf(BigDecimal.class)),
				body("large numbers", () -> array((i) -> (i * 1234567891L) + "," + (1000 + i)), JsonNode.class,
						Object.class, listOf(Long.class), listOf(BigInteger.class), listOf(String.class)),
				body("pairs", () -> array((i) -> "[" + i + ".5,2.25]"), JsonNode.class, Object.class, double[][].class,
						listOf(listOf(Double.class))),
				body("text", () -> array((i) -> "\"" + "x€é".substring(i % 3).repeat(i % 20) + i + "\""),
						JsonNode.class, listOf(String.class), Set.class),
				body("one string", () -> "\"" + "abcd".repeat(2_000_000) + "\"", JsonNode.class, byte[].class,
						String.class),
				body("many names", () -> "{" + array((i) -> "\"name " + i + "\":" + i).replaceAll("[\\[\\]]", "") + "}",
						JsonNode.class, longs, TreeMap.class, Open.class),
				body("times", () -> array((i) -> "\"" + Instant.ofEpochSecond(i * 997L) + "\""), listOf(Instant.class),
						listOf(OffsetDateTime.class)),
				body("subtypes", () -> array(
						(i) -> (i % 2 == 0) ? "{\"kind\":\"dot\",\"x\":1}" : "{\"kind\":\"label\",\"text\":\"hello\"}"),
						listOf(Figure.class)));
	}

	@ParameterizedTest
	@MethodSource("bodies")
	void theEstimateIsAtLeastWhatIsRetainedAndAtMostTwiceThat(Supplier<String> text, List<Type> types) {
		byte[] body = text.get().getBytes(StandardCharsets.UTF_8);
		assertThat(types).allSatisfy((type) -> {
			long estimate = new JsonEstimator(MAPPER).estimate(new ByteArrayInputStream(body), null, type)
				.retainedBytes();
			Object[] bound = { MAPPER.readValue(body, MAPPER.constructType(type)) };
			long with = usedHeap();
			bound[0] = null;
			double ratio = (double) estimate / (with - usedHeap());
			System.out.printf("%.2f for %s%n", ratio, type.getTypeName());
			assertThat(ratio).as(type.getTypeName()).isBetween(1.0, 2.0);
		});
	}

	/**
	 * A histogram counts live objects exactly, where the collector's own figure has whole
	 * regions.
	 */
	private static long usedHeap() throws JMException {
		String histogram = (String) ManagementFactory.getPlatformMBeanServer()
			.invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcClassHistogram",
					new Object[] { null }, new String[] { String[].class.getName() });
		return histogram.lines()
			.filter((line) -> line.matches(" *\\d+:.*") && !line.contains("Filler"))
			.mapToLong((line) -> Long.parseLong(line.strip().split(" +", -1)[2]))
			.sum();
	}

	record Order(long id, String customer, BigDecimal total, LocalDate day, List<String> tags) {
	}

	public static class Wide {

		public long id, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x, y, z;

		public List<String> first, second, third, fourth, fifth, sixth;

	}

	public static class Initialised {

		public List<String> tags = new ArrayList<>();

		public Map<String, String> notes = new HashMap<>();

		public Set<String> seen = new HashSet<>();

	}

	public static class Open {

		public long id;

		@JsonAnySetter
		public final Map<String, Object> others = new LinkedHashMap<>();

	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
	@JsonSubTypes({ @JsonSubTypes.Type(value = Dot.class, name = "dot"),
			@JsonSubTypes.Type(value = Label.class, name = "label") })
	interface Figure {

	}

	record Dot(double x, double y) implements Figure {
	}

	record Label(String text) implements Figure {
	}

}
