package dev.requestarena.json.internal.scan;

import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.json.internal.scan.RandomTypes.Shape;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** The lane against Jackson: the same values, and the same errors at the same places. */
class LaneDifferentialTest {

	private static final long SEED = Long.getLong("seed", 21);

	private static final int ROUNDS = Integer.getInteger("rounds", 5);

	private static final JsonMapper PLAIN = builder().build();

	private static final List<JsonMapper> MAPPERS = List.of(PLAIN, builder()
		.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
				DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES,
				DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY)
		.disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
		.disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
		.build(),
			builder()
				.disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES, DeserializationFeature.WRAP_EXCEPTIONS)
				.enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY,
						DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS,
						DeserializationFeature.USE_NULL_FOR_MISSING_REFERENCE_VALUES,
						DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT)
				.enable(JsonReadFeature.values())
				.enable(EnumFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
				.enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
				.defaultTimeZone(TimeZone.getTimeZone("Europe/London"))
				.build(),
			JsonMapper
				.builder(JsonFactory.builder()
					.streamReadConstraints(StreamReadConstraints.builder()
						.maxNestingDepth(3)
						.maxStringLength(300)
						.maxNameLength(400)
						.build())
					.build())
				.addModule(new PmrJsonModule())
				.build());

	private static final RandomTypes TYPES = new RandomTypes(SEED, 60);

	private static URLClassLoader classes;

	private final Random random = new Random(SEED);

	private static JsonMapper.Builder builder() {
		return JsonMapper.builder().addModule(new PmrJsonModule());
	}

	@BeforeAll
	static void compile(@TempDir Path folder) throws IOException {
		classes = TYPES.compile(folder);
	}

	@AfterAll
	static void close() throws IOException {
		classes.close();
	}

	private static ObjectReader reader(JsonMapper mapper, Class<?> container, Shape type)
			throws ClassNotFoundException {
		return mapper
			.readerFor(mapper.getTypeFactory().constructParametricType(container, classes.loadClass(type.name())));
	}

	private static byte[] bytes(String json) {
		return json.getBytes(StandardCharsets.UTF_8);
	}

	private void checkWholeAndDamaged(ObjectReader reader, String json) {
		for (byte[] input : List.of(bytes(json), RandomJson.damaged(json, this.random))) {
			BothWays.check(reader, input, this.random.ints(this.random.nextInt(3), 0, input.length + 1).toArray());
		}
	}

	@Test
	void ordinaryBodiesStayInTheLaneAndGiveWhatAListGets() throws ClassNotFoundException {
		for (Shape type : TYPES.all) {
			ObjectReader vector = reader(PLAIN, PmrVector.class, type);
			ObjectReader list = reader(PLAIN, List.class, type);
			for (int round = 0; round < ROUNDS; round++) {
				String json = new RandomJson(this.random, 0).array(type, 1);
				String expected = BothWays.outcome(list, (own) -> own.createParser(bytes(json)));
				if (!expected.contains("unlucky") && json.length() < 2000) {
					assertThat(BothWays.outcome(vector, (own) -> own.createParser(bytes(json)))).isEqualTo(expected);
					assertThat(BothWays.staysInLane(vector, json)).as("%s in %s", type, json).isTrue();
				}
			}
		}
	}

	@Test
	void oddBodiesEndAsTheyDoWithJacksonUnderEachMapper() throws ClassNotFoundException {
		for (JsonMapper mapper : MAPPERS) {
			for (Shape type : TYPES.all) {
				ObjectReader reader = reader(mapper, PmrVector.class, type);
				for (int round = 0; round < ROUNDS; round++) {
					checkWholeAndDamaged(reader, new RandomJson(this.random, 0.04).array(type, 3));
				}
				checkWholeAndDamaged(reader, new RandomJson(this.random, 0.0005).array(type, 100));
			}
		}
	}

	@Test
	void scalarElementsEndAsTheyDoWithJackson() throws ClassNotFoundException {
		for (JsonMapper mapper : MAPPERS) {
			for (String name : List.of("lang.Boolean", "lang.Short", "lang.Integer", "lang.Long", "lang.Float",
					"lang.Double", "lang.String", "math.BigDecimal", "util.UUID", "time.LocalDate",
					"time.LocalDateTime", "time.Instant", "time.OffsetDateTime")) {
				ObjectReader reader = reader(mapper, PmrVector.class, new Shape("java." + name, false, null, null));
				for (int round = 0; round < 10 * ROUNDS; round++) {
					checkWholeAndDamaged(reader,
							new RandomJson(this.random, 0.3).array(new Shape(name.substring(5), false, null, null), 4));
				}
			}
		}
	}

	@Test
	void documentsEndAsTheyDoWithJackson() {
		for (JsonMapper mapper : MAPPERS) {
			for (int round = 0; round < 20 * ROUNDS; round++) {
				checkWholeAndDamaged(mapper.readerFor(PmrJson.class),
						"[0," + new RandomJson(this.random, (round % 2) * 0.02).any(4) + "]");
			}
		}
	}

	@Test
	void aPauseOrAnEndAtAnyByteChangesNothing() throws ClassNotFoundException {
		for (Shape type : TYPES.all.subList(20, 26)) {
			byte[] json = bytes(new RandomJson(this.random, 0).array(type, 2));
			for (ObjectReader reader : List.of(reader(PLAIN, PmrVector.class, type), PLAIN.readerFor(PmrJson.class))) {
				for (int split = 0; split < Math.min(json.length, 600); split++) {
					BothWays.check(reader, json, split);
					BothWays.check(reader, Arrays.copyOf(json, split));
				}
			}
		}
	}

	@Test
	void theEndOfTheParsersBufferMayFallAtAnyByte() {
		String element = "{\"id\":-12,\r\n\"text\":\"é\\n😀\\ud83d\\ude00 and more\",\"real\":1.5e3,\"flags\":[true,null]},";
		for (int shift = 0; shift <= bytes(element).length; shift++) {
			for (String last : List.of("{}]", "{\"id\":x}]")) {
				byte[] json = bytes("[" + " ".repeat(shift) + element.repeat(200) + last);
				for (ObjectReader reader : LaneFuzzTarget.READERS) {
					BothWays.check(reader, json, json.length);
				}
			}
		}
	}

	@Test
	void thePublicFilesEndAsTheyDoWithJackson() throws IOException {
		Path folder = Path.of("../shared/data/json");
		assumeTrue(Files.isDirectory(folder));
		try (Stream<Path> files = Files.walk(folder)) {
			List<Path> all = files.filter(Files::isRegularFile).toList();
			assertThat(all).hasSizeGreaterThan(50);
			for (Path file : all) {
				byte[] json = Files.readAllBytes(file);
				BothWays.check(PLAIN.readerFor(PmrJson.class), json, json.length);
				// As an element, a root value passes through the lane too.
				BothWays.check(PLAIN.readerFor(PmrJson.class),
						bytes("[" + new String(json, StandardCharsets.UTF_8) + "]"));
			}
		}
	}

}
