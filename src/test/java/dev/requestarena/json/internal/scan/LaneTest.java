package dev.requestarena.json.internal.scan;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrDeque;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrList;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.json.internal.binding.ContainerDeserializer;
import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** What stays in the lane, what does not, and what it must not change. */
class LaneTest {

	private static final JsonMapper MAPPER = builder().build();

	private static final String ITEM = "{\"id\":1,\"name\":\"lamp\"}";

	private static JsonMapper.Builder builder() {
		return JsonMapper.builder().addModule(new PmrJsonModule());
	}

	private static ObjectReader vectorOf(JsonMapper mapper, Class<?> type) {
		return mapper.readerFor(mapper.getTypeFactory().constructParametricType(PmrVector.class, type));
	}

	private static byte[] bytes(String json) {
		return json.getBytes(StandardCharsets.UTF_8);
	}

	private static String read(ObjectReader reader, String json) {
		return BothWays.outcome(reader, (own) -> own.createParser(bytes(json)));
	}

	private static void assertInLane(ObjectReader reader, String json, String expected) {
		assertThat(read(reader, json)).isEqualTo(expected);
		assertThat(BothWays.staysInLane(reader, json)).isTrue();
	}

	private static void assertLeftToJackson(ObjectReader reader, String json, String expected, String reason) {
		List<String> lines = new ArrayList<>();
		Logger logger = Logger.getLogger("dev.requestarena.json");
		Handler handler = new Handler() {
			@Override
			public void publish(LogRecord line) {
				lines.add(line.getLevel() + " " + line.getMessage());
			}

			@Override
			public void flush() {
			}

			@Override
			public void close() {
			}
		};
		logger.setLevel(Level.FINE);
		logger.addHandler(handler);
		try {
			assertThat(read(reader, json)).contains(expected).isEqualTo(read(reader, json));
			assertThat(lines).singleElement().asString().startsWith("FINE").contains("PmrVector<", reason);
		}
		finally {
			logger.removeHandler(handler);
			logger.setLevel(null);
		}
	}

	@Test
	void renamedAbsentNullReorderedAndUnknownMembersAreOrdinary() {
		assertInLane(
				vectorOf(builder().propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE).build(), Order.class),
				"""
						[ {
						  "unit_price" : 1.50, "other" : { "a" : [1, "\\u00e9", null] }, "no" : 7,
						  "items" : [ { "name" : "a\\"b", "id" : 2 }, null ], "weekday" : "MONDAY", "note" : "n"
						}, { "number" : 8, "unit_price" : null, "sizes" : { "s" : [1, 1] } } ]""",
				"[Order[id=7, unitPrice=1.50, items=[Item[id=2, name=a\"b], null], weekday=MONDAY, note=Optional[n], sizes=null], "
						+ "Order[id=8, unitPrice=null, items=null, weekday=null, note=Optional.empty, sizes={s=[1]}]]");
	}

	@Test
	void everyCollectionAndADocumentHaveTheLane() {
		for (Class<?> container : List.of(PmrVector.class, PmrDeque.class, PmrList.class, PmrHashSet.class)) {
			assertInLane(MAPPER.readerFor(MAPPER.getTypeFactory().constructParametricType(container, Item.class)),
					"[" + ITEM + "]", "[Item[id=1, name=lamp]]");
		}
		assertInLane(MAPPER.readerFor(PmrJson.class), "[" + ITEM + "]", "[" + ITEM + "]");
		assertInLane(vectorOf(MAPPER, Tree.class), "[{\"children\":[{\"children\":[]}]}]",
				"[Tree[children=[Tree[children=[]]]]]");
	}

	@Test
	void aBodyOfManyBuffersNeverLeavesTheLane() {
		String json = "[" + (ITEM + ",\n").repeat(5000) + ITEM + "]";
		// A name that the buffer's end cuts is scanned again, and not given up.
		assertThat(BothWays.staysInLane(vectorOf(MAPPER, Item.class), json)).isTrue();
		assertThat(BothWays.staysInLane(MAPPER.readerFor(PmrJson.class), json)).isTrue();
	}

	@Test
	void aRequestsBodyWhoseHeapIsMeteredHasTheLaneToo() {
		HeapMeter.Input input = new HeapMeter.Input() {
			@Override
			public boolean isCurrent() {
				return true;
			}

			@Override
			public long limit() {
				return Long.MAX_VALUE;
			}

			@Override
			public void count(int bytes) {
			}
		};
		for (ObjectReader reader : List.of(vectorOf(MAPPER, Item.class), MAPPER.readerFor(PmrJson.class))) {
			HeapMeter.ofThisThread().reset(input);
			assertThat(BothWays.staysInLane(reader, "[" + ITEM + "]")).isTrue();
			assertThat(HeapMeter.ofThisThread().claimInput()).isNull();
		}
	}

	@Test
	void theParserGoesOnAfterAContainerWithinARecord() {
		assertThat(read(MAPPER.readerFor(Batch.class), "{\"items\":[" + ITEM + "," + ITEM + "],\"id\":\"b\"}"))
			.isEqualTo("Batch[items=[Item[id=1, name=lamp], Item[id=1, name=lamp]], id=b]");
	}

	@Test
	void linesEndAsTheyDoWithJackson() {
		for (String last : List.of(ITEM, ITEM + "\n", "null", "{\"id\":\"x\"}", ",", "{\"id\":1")) {
			byte[] json = bytes((ITEM + "\r\n").repeat(700) + last);
			BothWays.check(() -> ContainerDeserializer.ofLines(vectorOf(MAPPER, Item.class)), json, json.length);
		}
	}

	@Test
	void aConstructorWithABodyRunsAndItsFailureIsJacksonsToReport() {
		ObjectReader reader = vectorOf(MAPPER, Trimmed.class);
		assertInLane(reader, "[{\"name\":\" a \"}]", "[Trimmed[name=a]]");
		assertThat(read(reader, "[{\"name\":\"a\"},{}]")).contains("ValueInstantiationException", "[1]");
		assertInLane(vectorOf(MAPPER, Doubled.class), "[{\"half\":4}]", "[Doubled[value=8]]");
	}

	@Test
	void aTypeOrSettingThatIsNotPlainGoesToJacksonAndOneLineSaysWhy() {
		assertLeftToJackson(vectorOf(builder().build(), Formatted.class), "[{\"day\":\"2024-01-02\"}]", "2024-02-01",
				"in day, it has a format of its own");
		assertLeftToJackson(vectorOf(builder().build(), Flat.class), "[" + ITEM + "]", "name=lamp", "unwrapped");
		assertLeftToJackson(vectorOf(builder().build(), Viewed.class).withView(String.class), "[{\"secret\":\"a\"}]",
				"secret=null", "a view is active");
		assertLeftToJackson(
				vectorOf(builder().enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION).build(), Item.class),
				"[{\"id\":1,\"x\":1,\"x\":1}]", "Duplicate", "STRICT_DUPLICATE_DETECTION");
		assertLeftToJackson(
				vectorOf(builder().addModule(new SimpleModule().addDeserializer(String.class, new Shouting())).build(),
						Item.class),
				"[" + ITEM + "]", "LAMP", "in name, it is read by " + Shouting.class.getName());
	}

	@Test
	void oneReadersSettingsDoNotReachAnother() {
		ObjectReader reader = vectorOf(MAPPER, Item.class);
		String json = "[{\"id\":1,\"x\":1}]";
		assertInLane(reader, json, "[Item[id=1, name=null]]");
		assertThat(read(reader.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), json)).contains("Unrecognized");
		assertInLane(reader, json, "[Item[id=1, name=null]]");
	}

	@Test
	void anElementTypeOfTheApplicationsOwnDecidesTheStoredForm() {
		JsonMapper mapper = JsonMapper.builder()
			.addModule(new PmrJsonModule(
					ElementTypes.mapped(LocalDate.class, ElementTypes.STRING, LocalDate::toString, LocalDate::parse)))
			.build();
		assertInLane(vectorOf(mapper, Dated.class), "[{\"day\":\"2024-01-02\"}]", "[Dated[day=2024-01-02]]");
	}

	@Test
	void aRefusalOfMemoryLeaksNothing() {
		String element = "{\"number\":1,\"items\":[" + ITEM + "],\"note\":\"" + "n".repeat(300) + "\"},";
		for (int limit = 1000; limit < 40_000; limit += 1300) {
			try (TestResource memory = new TestResource()) {
				LimitedResource limited = new LimitedResource(limit, memory);
				assertThatThrownBy(() -> vectorOf(MAPPER, Order.class)
					.withAttribute(Allocator.class, PolymorphicAllocator.of(limited))
					.readValue(bytes("[" + element.repeat(200) + "]"))).hasCauseInstanceOf(OverLimitException.class);
				assertThat(limited.statistics().usedBytes()).isZero();
			}
		}
	}

	@Test
	void theLaneReadsNoFurtherThanTheValueAndPassesOnAFailureOfTheStream() {
		ObjectReader reader = MAPPER.readerFor(new TypeReference<PmrVector<Item>>() {
		}).without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
		try (PmrVector<Item> items = reader.readValue(brokenAfter("[" + ITEM + "]"))) {
			assertThat(items).containsExactly(new Item(1, "lamp"));
		}
		assertThatThrownBy(() -> reader.readValue(brokenAfter("[" + ITEM + ",{\"id\":1")))
			.isInstanceOf(JacksonIOException.class)
			.hasRootCauseMessage("reset");
	}

	private static InputStream brokenAfter(String json) {
		return new SequenceInputStream(new ByteArrayInputStream(bytes(json)), new InputStream() {
			@Override
			public int read() throws IOException {
				throw new IOException("reset");
			}

			@Override
			public int read(byte[] target, int offset, int length) throws IOException {
				return read();
			}
		});
	}

	record Item(long id, String name) {
	}

	record Order(@JsonProperty("number") @JsonAlias("no") int id, BigDecimal unitPrice, List<Item> items,
			DayOfWeek weekday, Optional<String> note, Map<String, Set<Integer>> sizes) {
	}

	record Batch(PmrVector<Item> items, String id) {
	}

	record Tree(List<Tree> children) {
	}

	record Trimmed(String name) {
		Trimmed {
			name = name.trim();
		}
	}

	record Doubled(long value) {
		@JsonCreator
		Doubled(@JsonProperty("half") int half) {
			this(2L * half);
		}
	}

	record Dated(LocalDate day) {
	}

	record Formatted(@JsonFormat(pattern = "yyyy-dd-MM") LocalDate day) {
	}

	record Flat(@JsonUnwrapped Item item) {
	}

	record Viewed(@JsonView(Integer.class) String secret) {
	}

	static final class Shouting extends StringDeserializer {

		@Override
		public String deserialize(JsonParser parser, DeserializationContext context) {
			return parser.getString().toUpperCase(Locale.ROOT);
		}

	}

}
