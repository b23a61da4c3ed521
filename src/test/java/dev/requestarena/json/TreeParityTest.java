package dev.requestarena.json;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadCapability;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.core.util.JacksonFeatureSet;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.cbor.CBORMapper;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** {@link PmrJson} beside {@link JsonNode}. */
class TreeParityTest {

	private static final JsonMapper MAPPER = JsonMapper.builder().addModule(new PmrJsonModule()).build();

	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	private ObjectReader reader(ObjectMapper mapper) {
		return mapper.readerFor(PmrJson.class).withAttribute(Allocator.class, this.allocator);
	}

	/** A parser that says, as XML's does, that names repeat in its format. */
	private static JsonParser repeating(String json) {
		return new JsonParserDelegate(MAPPER.createParser(json)) {

			@Override
			public JacksonFeatureSet<StreamReadCapability> streamReadCapabilities() {
				return super.streamReadCapabilities().with(StreamReadCapability.DUPLICATE_PROPERTIES);
			}

		};
	}

	private static String randomValue(Random random, int depth) {
		Stream<String> children = Stream.generate(() -> randomValue(random, depth + 1))
			.limit(random.nextInt((depth == 0) ? 200 : 6));
		return switch ((depth == 0) ? 0 : random.nextInt((depth > 3) ? 3 : 0, 6)) {
			case 0, 1 -> children
				.map((value) -> "\"" + "k".repeat(1 + 70 * random.nextInt(2)) + random.nextInt(1 << random.nextInt(7))
						+ "\":" + value)
				.collect(Collectors.joining(",", "{", "}"));
			case 2 -> children.collect(Collectors.joining(",", "[", "]"));
			case 3 -> "\"" + "é".repeat(random.nextInt(1 << random.nextInt(13))) + "\"";
			case 4 -> "null";
			default -> String.valueOf(random.nextInt());
		};
	}

	@Test
	void repeatedElementsBecomeAnArrayInThePlaceOfTheFirst() {
		Random random = new Random(20);
		for (int i = 0; i < 30; i++) {
			String text = (i == 0) ? "{\"a\":1,\"b\":2,\"a\":3}" : randomValue(random, 0);
			JsonNode expected = MAPPER.readerFor(JsonNode.class).readValue(repeating(text));
			try (PmrJson json = reader(MAPPER).readValue(repeating(text))) {
				assertThat(json).hasToString((i == 0) ? "{\"a\":[1,3],\"b\":2}" : expected.toString());
				assertThat(expected.properties())
					.allMatch((member) -> json.required(member.getKey()).size() == member.getValue().size());
			}
		}
		assertThatExceptionOfType(JacksonException.class)
			.isThrownBy(() -> reader(MAPPER).readValue(repeating("[{\"a\":1,\"a\":2},")));
	}

	@Test
	void aRepeatedNameIsRefusedIfTheMapperSaysSo() {
		JsonMapper strict = MAPPER.rebuild().enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY).build();
		byte[] text = "[{\"a\":{\"a\":1}},{\"b\":1,\"a\":2,\"b\":3}]".getBytes(StandardCharsets.UTF_8);
		assertThatExceptionOfType(MismatchedInputException.class).isThrownBy(() -> reader(strict).readValue(text))
			.withMessageContaining("Duplicate property \"b\"");
		assertThatExceptionOfType(MismatchedInputException.class)
			.isThrownBy(() -> PmrJson.parse(new ByteArrayInputStream(text), strict, this.allocator));
	}

	@Test
	void lenientNumbersAreWrittenAsJson() {
		JsonMapper lenient = MAPPER.rebuild().enable(JsonReadFeature.values()).build();
		String text = "[NaN,+1,.5,-.5,1.,007,-INF,+Infinity,+2.5,-.0,-01.5]";
		try (PmrJson json = reader(lenient).readValue(text)) {
			assertThat(lenient.writeValueAsString(json)).isEqualTo(lenient.writeValueAsString(lenient.readTree(text)));
			assertThat(json.get(0).doubleValue()).isNaN();
			assertThat(json.to(Object.class)).isEqualTo(lenient.readValue(text, Object.class));
		}
	}

	@Test
	void anotherFormatIsReadAndBound() {
		CBORMapper cbor = CBORMapper.builder().addModule(new PmrJsonModule()).build();
		try (PmrJson json = reader(cbor).readValue(cbor.writeValueAsBytes(Map.of("a", List.of(1, 2.5, "x"))));
				PmrJson nothing = reader(cbor).readValue(cbor.writeValueAsBytes(null))) {
			assertThat(json).hasToString("{\"a\":[1,2.5,\"x\"]}");
			assertThat(json.path("a").to(String[].class)).containsExactly("1", "2.5", "x");
			assertThat(nothing.isNull()).isTrue();
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "{}", "[]", "\"\"", "\"7\"", "null", "true", "0", "-2147483649", "9223372036854775808",
			"2.0", "2.5", "[null]", "[1,[2]]", "{\"a\":null}", "{\"a\":{\"b\":[1,{}]},\"c\":2}" })
	void eachMethodAnswersAsJsonNodesDoes(String text) {
		record Holder(@JsonInclude(JsonInclude.Include.NON_EMPTY) Object value) {
		}
		try (PmrJson root = reader(MAPPER).readValue(text)) {
			for (String pointer : List.of("", "/absent")) {
				PmrJson json = root.at(pointer);
				JsonNode node = MAPPER.readTree(text).at(pointer);
				assertThat(outcomes(List.of(json::isInt, json::isLong, json::isBigInteger, json::isDouble,
						json::isBigDecimal, json::isFloatingPointNumber, json::canConvertToInt, json::canConvertToLong,
						json::isValueNode, json::numberValue, json::require, json::requireNonNull, json::toPrettyString,
						() -> json.has(0), () -> json.hasNonNull(0), () -> json.optional(0), () -> json.optional("a"),
						() -> json.required(1), () -> json.required("a"), () -> root.requiredAt("/a/b"),
						() -> json.propertyStream().toList(), () -> MAPPER.writeValueAsString(new Holder(json)))))
					.isEqualTo(outcomes(List.of(node::isInt, node::isLong, node::isBigInteger, node::isDouble,
							node::isBigDecimal, node::isFloatingPointNumber, node::canConvertToInt,
							node::canConvertToLong, node::isValueNode, node::numberValue, node::require,
							node::requireNonNull, node::toPrettyString, () -> node.has(0), () -> node.hasNonNull(0),
							() -> node.optional(0), () -> node.optional("a"), () -> node.required(1),
							() -> node.required("a"), () -> MAPPER.readTree(text).requiredAt("/a/b"),
							() -> node.propertyStream().toList(), () -> MAPPER.writeValueAsString(new Holder(node)))));
			}
		}
	}

	private static List<String> outcomes(List<Callable<Object>> calls) {
		List<String> outcomes = new ArrayList<>();
		for (Callable<Object> call : calls) {
			try {
				outcomes.add(String.valueOf(call.call()));
			}
			catch (Exception ex) {
				outcomes.add(ex.getClass().getName());
			}
		}
		return outcomes;
	}

}
