package dev.requestarena.json;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class PmrJsonTest {

	private static final Path DATA = Path.of("../shared/data/json");

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
		.build();

	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	private PmrJson parse(Path file) throws IOException {
		assumeTrue(Files.exists(file), file + " is absent");
		return PmrJson.parse(Files.newInputStream(file), this.allocator);
	}

	@Test
	void everyConformanceDocumentSurvivesARoundTrip() throws IOException {
		assumeTrue(Files.exists(DATA), DATA + " is absent");
		try (Stream<Path> files = Files.list(DATA.resolve("conformance"))) {
			assertThat(files.filter((file) -> file.toString().endsWith(".json"))).hasSize(95).allSatisfy((file) -> {
				try (PmrJson json = parse(file)) {
					JsonNode expected = MAPPER.readTree(file);
					assertThat(MAPPER.readTree(MAPPER.writeValueAsBytes(json))).as("%s", file).isEqualTo(expected);
					assertAgrees(json, expected);
				}
			});
		}
	}

	@Test
	void realFilesGiveTheReferenceAnswers() throws IOException {
		try (PmrJson quakes = parse(DATA.resolve("earthquakes.json"))) {
			assertThat(quakes.path("features").size()).isEqualTo(1707);
			assertThat(quakes.get("features")
				.valueStream()
				.map((each) -> each.at("/properties/mag").decimalValue())
				.reduce(BigDecimal::add)).contains(new BigDecimal("2616.39"));
			assertThat(this.memory.statistics().heldBytes()).isLessThan(Files.size(DATA.resolve("earthquakes.json")));
		}
		try (PmrJson penguins = parse(DATA.resolve("penguins.json"))) {
			List<PmrJson> masses = penguins.valueStream().map((each) -> each.get("Body Mass (g)")).toList();
			assertThat(masses).hasSize(344).filteredOn(PmrJson::isNull).hasSize(2);
			assertThat(masses.stream().mapToLong(PmrJson::asLong).sum()).isEqualTo(1_437_000);
		}
	}

	@Property(seed = "51", tries = 150)
	void anyDocumentAgreesWithReadTree(@ForAll long seed) {
		StringBuilder text = new StringBuilder();
		new RandomJson(new Random(seed), text).value(0);
		JsonNode expected = MAPPER.readTree(text.toString());
		try (var arena = new MonotonicBufferResource()) {
			PmrJson json = (seed % 2 == 0) ? PmrJson.parse(text.toString(), PolymorphicAllocator.of(arena))
					: PmrJson.parse(new ByteArrayInputStream(text.toString().getBytes(StandardCharsets.UTF_8)),
							PolymorphicAllocator.of(arena));
			assertAgrees(json, expected);
			assertThat(MAPPER.readTree(MAPPER.writeValueAsBytes(json)).equals(expected)).isTrue();
			assertThat(json.equals(PmrJson.parse(json.toString(), PolymorphicAllocator.of(arena)))).isTrue();
		}
	}

	private static void assertAgrees(PmrJson json, JsonNode node) {
		assertThat(Arrays.asList(json.getNodeType(), json.size(), json.isIntegralNumber(), json.asLong(-7),
				json.asBoolean(true), json.get(node.size()), json.get("absent")))
			.isEqualTo(Arrays.asList(node.getNodeType(), node.size(), node.isIntegralNumber(), node.asLong(-7),
					node.asBoolean(true), null, null));
		if (node.isNumber()) {
			assertThat(json.decimalValue()).isEqualByComparingTo(node.decimalValue());
		}
		else if (node.isObject()) {
			assertThat(new ArrayList<>(json.propertyNames())).hasSize(node.size()).allMatch(node::has);
			node.properties().forEach((member) -> assertAgrees(json.get(member.getKey()), member.getValue()));
		}
		else if (node.isArray()) {
			IntStream.range(0, node.size()).forEach((i) -> assertAgrees(json.get(i), node.get(i)));
		}
		else {
			assertThat(json.asString()).isEqualTo(node.asString());
		}
	}

	@Test
	void numbersKeepTheirDigits() {
		String text = "[1.50,-0,-0.0,1E+2,12345678901234567890.123456789012345678901234567890,1e999999999999]";
		try (PmrJson json = PmrJson.parse(text, this.allocator)) {
			assertThat(json).hasToString(text);
			assertThat(json.get(0).decimalValue()).isEqualTo("1.50");
			assertThat(json.get(2).asDouble()).isEqualTo(Double.valueOf(-0.0));
			assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> json.get(4).asLong());
			assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> json.get(5).decimalValue());
		}
	}

	@Test
	void aSubtreeIsBoundByTheMapperThatReadIt() {
		record Line(String unitName, BigDecimal price, LocalDate day) {
		}
		JsonMapper mapper = JsonMapper.builder()
			.addModule(new PmrJsonModule())
			.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
			.build();
		try (PmrJson json = mapper.readerFor(PmrJson.class)
			.withAttribute(Allocator.class, this.allocator)
			.readValue("{\"a/b\":[{\"unit_name\":\"kg\",\"price\":1.10,\"day\":\"2024-02-29\"}],\"n\":7}")) {
			assertThat(json.at("/a~1b/0").to(Line.class))
				.isEqualTo(new Line("kg", new BigDecimal("1.10"), LocalDate.of(2024, 2, 29)));
			assertThat(json.at("/a~1b/1/price").to(Long.class)).isNull();
			assertThat(mapper.<JsonNode>valueToTree(json).get("n").isInt()).isTrue();
		}
	}

	@Test
	void aLargeArrayOrObjectIsNotSearchedFromItsStart() {
		int count = 300_000;
		String members = IntStream.range(0, count)
			.mapToObj((i) -> "\"key" + i + "\":" + i)
			.collect(Collectors.joining(",", "{", "}"));
		String text = "[" + members + "," + IntStream.range(0, count).boxed().toList() + "]";
		try (PmrJson json = PmrJson.parse(text, this.allocator)) {
			assertThat(IntStream.range(0, count)
				.allMatch((i) -> json.get(0).get("key" + i).asInt() == i
						&& json.get(1).get(count - 1 - i).asInt() == count - 1 - i))
				.isTrue();
			assertThat(this.memory.statistics().heldBytes()).isLessThan(text.length() * 3L / 2);
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "", " ", "[1,", "{\"a\":1} x", "1 2", "[\"a", "{\"a\"}", "]" })
	void whatIsNotOneValueIsRefusedAndKeepsNoMemory(String text) {
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> PmrJson.parse(text, this.allocator));
		assertThat(this.memory.outstandingBlocks()).isZero();
	}

	@Test
	void aValueEndsWithItsRoot() {
		PmrJson json = PmrJson.parse("{\"a\":[1]}", this.allocator);
		PmrJson part = json.get("a");
		part.close();
		assertThat(part.size()).isOne();
		json.close();
		assertThatIllegalStateException().isThrownBy(part::size);
		assertThat(part).hasToString("PmrJson (released)");
	}

	/** Sizes lie on both sides of every threshold of the format, and names repeat. */
	private record RandomJson(Random random, StringBuilder out) {

		void value(int depth) {
			switch (this.random.nextInt((depth > 4 || this.out.length() > 60_000) ? 4 : 0, 8)) {
				case 0, 1 -> children(depth, '[', ']');
				case 2, 3 -> children(depth, '{', '}');
				case 4 -> string(length());
				case 5 -> this.out.append(new BigDecimal(new BigInteger(this.random.nextInt(140), this.random),
						this.random.nextInt(-3, 5)));
				case 6 -> this.out.append(this.random.nextLong() >> this.random.nextInt(64));
				default -> this.out.append(List.of("true", "false", "null").get(this.random.nextInt(3)));
			}
		}

		private int length() {
			return this.random.nextInt(1 << ((this.random.nextInt(60) == 0) ? 14 : this.random.nextInt(8)));
		}

		private void children(int depth, char open, char close) {
			this.out.append(open);
			for (int left = this.random.nextInt(1 << this.random.nextInt(9)); left > 0; left--) {
				if (open == '{') {
					name();
				}
				value(depth + 1);
				this.out.append((left > 1) ? "," : "");
			}
			this.out.append(close);
		}

		private void name() {
			if (this.random.nextInt(8) == 0) {
				string(length() % 100);
			}
			else {
				this.out.append("\"k").append(this.random.nextInt(1 << this.random.nextInt(11))).append('"');
			}
			this.out.append(':');
		}

		private void string(int length) {
			List<String> alphabet = List.of("a", "b", "é", "€", "😀", "\\n", "\\u0000", "\\\"")
				.subList(0, this.random.nextInt(1, 9));
			this.out.append('"');
			this.random.ints(length, 0, alphabet.size()).forEach((i) -> this.out.append(alphabet.get(i)));
			this.out.append('"');
		}

	}

}
