package dev.requestarena.json;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.StdScalarSerializer;
import tools.jackson.databind.type.LogicalType;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.memory.MonotonicBufferResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Reads random input, well-formed or not, as a type on the heap and as its twin in the
 * arena, in each holder and under random settings. Both must write the same, or both fail
 * in the same way.
 */
class BindingParityTest {

	private static final List<String> TYPES = List.of("PmrVector<Long>", "PmrVector<String>", "PmrVector<Item>",
			"PmrVector<Optional<String>>", "PmrVector<PmrVector<Long>>", "PmrVector<PmrString>", "PmrList<BigDecimal>",
			"PmrVector<PmrHashMap<Long,Long>>", "List<PmrVector<Boolean>>", "PmrHashMap<String,Long>",
			"PmrHashMap<Long,String>", "PmrHashMap<Long,Double>", "PmrHashMap<String,PmrHashMap<String,Item>>",
			"PmrHashMap<String,PmrVector<Long>>", "PmrHashMap<String,List<Long>>", "PmrTreeMap<String,PmrString>",
			"PmrTreeSet<Long>", "PmrString", "Optional<PmrString>", "PmrJson", "List<PmrJson>", "PmrVector<Object>",
			"PmrHashMap<String,Object>", "PmrVector<Shape>", "PmrHashMap<String,Shape>");

	private static final List<Class<?>> HOLDERS = List.of(Object.class, Plain.class, Bean.class, Single.class,
			Empties.class, Skipping.class, Failing.class, Terse.class, Merging.class, Unwrapping.class, Tagged.class,
			Ignoring.class, AnyField.class, AnyParameter.class);

	private static final List<Consumer<JsonMapper.Builder>> SETTINGS = List.of(
			(builder) -> builder.enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY),
			(builder) -> builder.enable(DeserializationFeature.ACCEPT_EMPTY_ARRAY_AS_NULL_OBJECT),
			(builder) -> builder.enable(DeserializationFeature.ACCEPT_EMPTY_STRING_AS_NULL_OBJECT),
			(builder) -> builder.enable(DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS),
			(builder) -> builder.enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES),
			(builder) -> builder.enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES),
			(builder) -> builder.enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY),
			(builder) -> builder.disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT),
			(builder) -> builder.disable(MapperFeature.ALLOW_COERCION_OF_SCALARS),
			(builder) -> builder.enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS),
			(builder) -> builder.enable(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED),
			(builder) -> builder.disable(SerializationFeature.WRITE_EMPTY_JSON_ARRAYS),
			(builder) -> builder.changeDefaultNullHandling((_) -> JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY)),
			(builder) -> builder
				.changeDefaultPropertyInclusion((all) -> all.withValueInclusion(JsonInclude.Include.NON_EMPTY)),
			(builder) -> builder.withCoercionConfig(LogicalType.Collection,
					(rules) -> rules.setCoercion(CoercionInputShape.EmptyString, CoercionAction.AsEmpty)),
			(builder) -> builder.withCoercionConfig(LogicalType.Map,
					(rules) -> rules.setCoercion(CoercionInputShape.EmptyArray, CoercionAction.AsEmpty)),
			(builder) -> builder.withCoercionConfig(LogicalType.Textual,
					(rules) -> rules.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)),
			(builder) -> builder.addModule(new SimpleModule("trim").addDeserializer(String.class, new Trimming())),
			(builder) -> builder.addModule(new SimpleModule("shout").addSerializer(String.class, new Shouting())));

	private final Random random = new Random(20);

	private static JavaType type(String name, boolean arena) {
		String chosen = arena ? name
				: name.replaceAll("PmrVector|PmrList", "List")
					.replace("PmrHashMap", "Map")
					.replace("PmrJson", JsonNode.class.getName())
					.replaceAll("Pmr(?=Tree|String)", "");
		return JsonMapper.shared()
			.getTypeFactory()
			.constructFromCanonical(chosen.replaceAll("Pmr(?!Json)", "dev.requestarena.container.Pmr")
				.replace("PmrJson", PmrJson.class.getName())
				.replace("Item", Item.class.getName())
				.replace("Shape", Shape.class.getName())
				.replace("BigDecimal", "java.math.BigDecimal")
				.replaceAll("\\b(List|Map|TreeMap|TreeSet|Optional)\\b", "java.util.$1")
				.replaceAll("\\b(Long|Double|Boolean|String|Object)\\b", "java.lang.$1"));
	}

	private static JavaType held(Class<?> holder, JavaType type) {
		return (holder == Object.class) ? type
				: JsonMapper.shared().getTypeFactory().constructParametricType(holder, type);
	}

	@Test
	void anArenaTypeIsReadAndWrittenAsItsTwinOnTheHeap() {
		Map<String, String> differences = new TreeMap<>();
		int bound = 0;
		for (int round = 0; round < Integer.getInteger("parity.rounds", 4); round++) {
			JsonMapper.Builder builder = JsonMapper.builder().addModule(new PmrJsonModule());
			List<Integer> settings = IntStream.range(0, SETTINGS.size())
				.filter((_) -> this.random.nextInt(3) == 0)
				.boxed()
				.toList();
			settings.forEach((i) -> SETTINGS.get(i).accept(builder));
			JsonMapper mapper = builder.build();
			for (String name : TYPES) {
				for (Class<?> holder : HOLDERS) {
					bound += compare(mapper, name, holder, (difference) -> differences
						.putIfAbsent(holder.getSimpleName() + " of " + name, difference + " under " + settings));
				}
			}
		}
		assertThat(differences).isEmpty();
		assertThat(bound).isGreaterThan(1000);
	}

	private static boolean isComparable(JsonMapper mapper, String name, Class<?> holder) {
		// Jackson's special deserializer for lists of strings overlooks this feature.
		boolean stricter = name.matches("PmrVector<(Pmr)?String>")
				&& mapper.isEnabled(DeserializationFeature.UNWRAP_SINGLE_VALUE_ARRAYS);
		return !stricter && (!holder.getSimpleName().startsWith("Any") || name.startsWith("PmrHashMap<String"));
	}

	/** Returns how many inputs both could bind. */
	private int compare(JsonMapper mapper, String name, Class<?> holder, Consumer<String> differences) {
		if (!isComparable(mapper, name, holder)) {
			return 0;
		}
		JavaType heap = type(name, false);
		int bound = 0;
		for (int i = 0; i < 3; i++) {
			String json = document(holder, heap);
			String expected = outcome(mapper, held(holder, heap), json, false);
			String actual = outcome(mapper, held(holder, type(name, true)), json, this.random.nextBoolean());
			if (!actual.equals(expected) && !actual.equals("no null")) {
				differences.accept(json + " gave " + actual + ", not " + expected);
			}
			bound += actual.startsWith("=") ? 1 : 0;
		}
		return bound;
	}

	private static String outcome(JsonMapper mapper, JavaType type, String json, boolean spill) {
		try (var arena = new MonotonicBufferResource()) {
			InputStream body = new ByteArrayInputStream(json.getBytes(StandardCharsets.UTF_8));
			Object value = mapper.readerFor(type)
				.withAttribute(Allocator.class, PolymorphicAllocator.of(arena))
				.readValue(spill ? new AlwaysShort(body) : body);
			return "=" + mapper.writeValueAsString(value);
		}
		catch (InvalidDefinitionException ex) {
			return "faulty definition";
		}
		catch (JacksonException ex) {
			return ex.getMessage().contains("holds no null") ? "no null" : "bad input";
		}
		finally {
			HeapMeter.ofThisThread().claimInput();
		}
	}

	private String document(Class<?> holder, JavaType type) {
		String value = value(type);
		if (holder == Object.class || holder.getSimpleName().startsWith("Any")) {
			return value;
		}
		List<String> members = new ArrayList<>();
		if (this.random.nextInt(10) > 0) {
			members.add("\"value\":" + value);
		}
		if (holder == Merging.class && this.random.nextBoolean() && !type.hasRawClass(JsonNode.class)) {
			members.add("\"value\":" + value(type));
		}
		if (this.random.nextInt(3) == 0) {
			members.add(this.random.nextInt(members.size() + 1), "\"other\":" + any(0));
		}
		if (holder == Tagged.class) {
			members.add(this.random.nextInt(members.size() + 1), "\"kind\":\"tagged\"");
		}
		return "{" + String.join(",", members) + "}";
	}

	private String value(JavaType type) {
		if (this.random.nextInt(8) == 0) {
			return pick("null", "\"\"", "\" \"", "[]", "{}", "7", "2.5", "true", "\"8\"", "[" + value(type) + "]",
					value(type.hasContentType() ? type.getContentType() : type));
		}
		if (type.isCollectionLikeType()) {
			return some((_) -> value(type.getContentType()), "[", "]");
		}
		if (type.isMapLikeType()) {
			return some((_) -> "\"" + (this.random.nextInt(12) - 2) + "\":" + value(type.getContentType()), "{", "}");
		}
		return switch (type.getRawClass().getSimpleName()) {
			case "Optional" -> value(type.getContentType());
			case "String" -> text();
			case "Boolean" -> pick("true", "false");
			case "Item" -> "{\"name\":" + text() + ",\"more\":" + any(2) + ",\"counts\":{\"z\":1,\"a\":2,\"m\":3}}";
			case "Shape" ->
				pick("{\"is\":\"dot\"}", "{\"label\":" + text() + ",\"is\":\"group\",\"parts\":[{\"is\":\"dot\"}]}");
			case "JsonNode", "Object" -> any(0);
			case "Long" -> String.valueOf(this.random.nextLong() >> this.random.nextInt(64));
			default -> pick("1.50", "-2", "1e3");
		};
	}

	private String any(int depth) {
		return switch (this.random.nextInt((depth > 2) ? 2 : 0, 4)) {
			case 0 -> some((_) -> any(depth + 1), "[", "]");
			case 1 -> some((i) -> "\"k" + (9 - i) + "\":" + any(depth + 1), "{", "}");
			case 2 -> text();
			default -> pick("null", "true", "-12", "2.5", "12345678901234567890");
		};
	}

	private String text() {
		return "\"" + pick("a", " b ", "é😀", "\\\"\\n\\\\").repeat((this.random.nextInt(40) == 0) ? 1500 : 1) + "\"";
	}

	private String some(Function<Integer, String> child, String open, String close) {
		return IntStream.range(0, this.random.nextInt(5))
			.boxed()
			.map(child)
			.collect(Collectors.joining(",", open, close));
	}

	private String pick(String... choices) {
		return choices[this.random.nextInt(choices.length)];
	}

	/** An input with so low a limit that all which Jackson buffers is spilled. */
	private static final class AlwaysShort extends FilterInputStream implements HeapMeter.Input {

		AlwaysShort(InputStream in) {
			super(in);
			HeapMeter.ofThisThread().reset(this);
		}

		@Override
		public boolean isCurrent() {
			return true;
		}

		@Override
		public long limit() {
			return Long.MIN_VALUE;
		}

		@Override
		public void count(int bytes) {
			HeapMeter.ofThisThread().add(bytes);
		}

	}

	static final class Trimming extends StdScalarDeserializer<String> {

		Trimming() {
			super(String.class);
		}

		@Override
		public String deserialize(JsonParser parser, DeserializationContext context) {
			String text = StringDeserializer.instance.deserialize(parser, context);
			return (text == null || text.isBlank()) ? null : text.strip();
		}

	}

	static final class Shouting extends StdScalarSerializer<String> {

		Shouting() {
			super(String.class);
		}

		@Override
		public void serialize(String text, JsonGenerator out, SerializationContext context) {
			out.writeString(text + "!");
		}

	}

	record Item(String name, Map<String, Long> counts) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "is")
	sealed interface Shape {

	}

	@JsonTypeName("dot")
	record Dot() implements Shape {
	}

	@JsonTypeName("group")
	static final class Group implements Shape {

		public String label;

		public List<Shape> parts;

	}

	record Plain<T>(T value) {
	}

	static class Bean<T> {

		public T value;

	}

	record Single<T>(@JsonFormat(with = JsonFormat.Feature.ACCEPT_SINGLE_VALUE_AS_ARRAY) T value) {
	}

	record Empties<T>(@JsonSetter(nulls = Nulls.AS_EMPTY, contentNulls = Nulls.AS_EMPTY) T value) {
	}

	record Skipping<T>(@JsonSetter(contentNulls = Nulls.SKIP) T value) {
	}

	record Failing<T>(@JsonSetter(nulls = Nulls.FAIL, contentNulls = Nulls.FAIL) T value) {
	}

	record Terse<T>(
			@JsonInclude(value = JsonInclude.Include.NON_EMPTY, content = JsonInclude.Include.NON_EMPTY) T value) {
	}

	static class Merging<T> {

		@JsonMerge
		public T value;

	}

	static class Unwrapping<T> {

		@JsonUnwrapped
		public Bean<T> inner;

	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
	@JsonTypeName("tagged")
	record Tagged<T>(T value) {
	}

	@JsonIgnoreProperties(ignoreUnknown = true)
	record Ignoring<T>(@JsonIgnoreProperties("3") T value) {
	}

	static class AnyField<T> {

		@JsonAnySetter
		@JsonAnyGetter
		public T others;

	}

	record AnyParameter<T>(@JsonAnySetter T others) {
	}

}
