package dev.requestarena.json;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class JsonElementsTest {

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.addModule(new PmrJsonModule())
		.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
		.build();

	@AutoClose
	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	private <T> T read(String json, TypeReference<T> type) {
		return MAPPER.readerFor(type).withAttribute(Allocator.class, this.allocator).readValue(json);
	}

	@Test
	void aTreeKeepsTheClassOfEachNodeAndItsChangesAreWrittenBack() {
		ObjectNode tree = MAPPER.createObjectNode()
			.put("z", 1)
			.put("long", 1L)
			.put("short", (short) 1)
			.put("float", 1f);
		tree.put("decimal", new BigDecimal("1.50")).put("big", BigInteger.ONE).put("bytes", new byte[] { 1 });
		tree.putPOJO("pojo", new Circle(2)).putArray("a").addNull().add(true).add(0.5).add(MAPPER.missingNode());
		try (var trees = new PmrVector<>(ElementTypes.of(JsonNode.class), this.allocator);
				var objects = new PmrVector<>(ElementTypes.of(Object.class), this.allocator)) {
			trees.add(tree);
			objects.add(tree);
			assertThat(List.of(trees.getFirst(), objects.getFirst())).containsOnly(tree);
			trees.forEach((node) -> node.withArrayProperty("a").add("more"));
			tree.withArrayProperty("a").add("more");
			assertThat(trees.getLast().toString()).isEqualTo(tree.toString());
			tree.set("self", tree);
			assertThatIllegalArgumentException().isThrownBy(() -> trees.add(tree)).withMessageContaining("cycle");
		}
	}

	@Test
	void aDocumentInAnElementKeepsItsDigitsAndItsMapperAndIsReadToTheHeap() {
		String json = "[{\"payload\":{\"full_name\":\"Ada\",\"n\":1.500}},{\"payload\":null}]";
		PmrJson payload;
		try (var events = read(json, new TypeReference<PmrVector<Event>>() {
		})) {
			long blocks = this.memory.outstandingBlocks();
			assertThat(MAPPER.writeValueAsString(events)).isEqualTo(json);
			payload = events.getFirst().payload;
			assertThat(this.memory.outstandingBlocks()).isEqualTo(blocks);
			events.getLast().payload = payload.path("absent");
			assertThat(events.stream().map((event) -> event.payload.isMissingNode())).containsExactly(false, true);
		}
		assertThat(payload.to(Person.class)).isEqualTo(new Person("Ada"));
	}

	@Test
	void polymorphicAndRecursiveElementsAreBound() {
		String json = """
				[{"kind":"circle","radius":2},{"kind":"group","parts":[{"kind":"circle","radius":3},null]}]""";
		try (var shapes = read(json, new TypeReference<PmrVector<Shape>>() {
		})) {
			assertThat(shapes).isEqualTo(MAPPER.readValue(json, new TypeReference<List<Shape>>() {
			}));
		}
	}

	static class Event {

		public PmrJson payload;

	}

	record Person(String fullName) {
	}

	@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
	@JsonSubTypes({ @JsonSubTypes.Type(name = "circle", value = Circle.class),
			@JsonSubTypes.Type(name = "group", value = Group.class) })
	sealed interface Shape {

	}

	record Circle(int radius) implements Shape {
	}

	record Group(List<Shape> parts) implements Shape {
	}

}
