package dev.requestarena.json;

import java.net.URI;
import java.util.List;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class PmrJsonModuleTest {

	private static final JsonMapper MAPPER = JsonMapper.builder()
		.addModule(new PmrJsonModule(ElementTypes.mapped(URI.class, STRING, URI::toString, URI::create)))
		.build();

	private final TestResource memory = new TestResource();

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	@SuppressWarnings("TypeParameterUnusedInFormals")
	private <T> T read(String json, JavaType type) {
		return MAPPER.readerFor(type)
			.withAttribute(Allocator.class, PolymorphicAllocator.of(this.memory))
			.readValue(json);
	}

	private static JavaType type(String name) {
		return MAPPER.getTypeFactory()
			.constructFromCanonical(name.replace("Pmr", "dev.requestarena.container.Pmr")
				.replaceAll("\\b(Long|String)\\b", "java.lang.$1"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			PmrVector<Long> | [3,1,2]
			PmrList<String> | ["b","a"]
			PmrDeque<Long> | [3,1]
			PmrQueue<Long> | [3,1]
			PmrStack<Long> | [3]
			PmrPriorityQueue<Long> | [1,3]
			PmrBitVector | [true,false]
			PmrHashSet<java.util.UUID> | ["00000000-0000-0001-0000-000000000002"]
			PmrTreeSet<java.time.LocalDate> | ["2024-01-31","2024-02-29"]
			PmrHashMultiset<Long> | [1,1]
			PmrTreeMultiset<java.math.BigDecimal> | [1.50,2]
			PmrHashMap<Long,java.net.URI> | {"7":"urn:a"}
			PmrTreeMap<String,PmrVector<PmrHashMap<String,PmrString>>> | {"a":[{"b":"c"},{}],"d":[]}
			PmrHashMultimap<String,Long> | [{"a":1},{"a":2}]
			PmrTreeMultimap<String,PmrVector<Long>> | [{"a":[1]},{"b":[]}]
			PmrVector<java.util.Optional<Long>> | [1,null]
			PmrString | "é\\n"
			""")
	void everyContainerMakesARoundTrip(String name, String json) {
		try (PmrContainer<?> container = read(json, type(name))) {
			assertThat(container).isInstanceOf(type(name).getRawClass());
			assertThat(container.allocator().resource()).isSameAs(this.memory);
			assertThat(MAPPER.writeValueAsString(container)).isEqualTo(json);
		}
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			PmrVector<Long> | [1,null] | holds no null
			PmrHashMap<String,Long> | {"a":null} | holds no null
			PmrVector<String> | ["\\ud800"] | unpaired surrogate
			PmrVector<PmrVector<Long>> | [[1],[2,"x"]] | not a valid
			PmrTreeMap<String,PmrVector<PmrString>> | {"a":["b","c | end-of-input
			PmrVector<Long> | {} | from Object value
			""")
	void badInputIsNamedAndKeepsNoMemory(String name, String json, String cause) {
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> read(json, type(name)))
			.withMessageContaining(cause)
			.isNotInstanceOf(InvalidDefinitionException.class);
		assertThat(this.memory.outstandingBlocks()).isZero();
	}

	@Test
	void anElementThatCannotBeStoredIsAFaultyDefinitionWithARemedy() {
		assertThatExceptionOfType(InvalidDefinitionException.class)
			.isThrownBy(() -> read("[]", type("PmrVector<java.lang.Thread>")))
			.withMessageContainingAll("java.lang.Thread", "ElementTypes.mapped");
	}

	@Test
	void annotationsOnTheComponentApplyAsOnAList() {
		record Batch(@JsonFormat(with = JsonFormat.Feature.ACCEPT_SINGLE_VALUE_AS_ARRAY) PmrVector<Long> one,
				@JsonSetter(contentNulls = Nulls.SKIP) PmrVector<String> some,
				@JsonSetter(nulls = Nulls.AS_EMPTY) PmrHashMap<String, Long> none, PmrJson absent, PmrJson nothing) {
		}
		Batch batch = read("{\"one\":5,\"some\":[null,\"a\"],\"none\":null,\"nothing\":null}",
				MAPPER.constructType(Batch.class));
		try (var one = batch.one(); var some = batch.some(); var none = batch.none(); var nothing = batch.nothing()) {
			assertThat(List.of(one, some, none)).hasToString("[[5], [a], {}]");
			assertThat(nothing.isNull()).isTrue();
			assertThat((Object) batch.absent()).isNull();
		}
	}

	@Test
	void aLongStringWithAnyCharsMakesARoundTrip() {
		String text = "é😀\"".repeat(20_000);
		try (PmrString string = read(MAPPER.writeValueAsString(text), type("PmrString"))) {
			assertThat(string.contentEquals(text)).isTrue();
			assertThat(MAPPER.readValue(MAPPER.writeValueAsBytes(string), String.class).equals(text)).isTrue();
			assertThat(MAPPER.convertValue(string, String.class).equals(text)).isTrue();
		}
	}

	@Test
	void aReferenceToALaterObjectIsRefusedRatherThanLost() {
		JavaType people = MAPPER.getTypeFactory().constructCollectionType(PmrVector.class, Person.class);
		try (PmrVector<Person> both = read("[{\"id\":1,\"name\":\"a\"},{\"id\":2,\"boss\":1},1]", people)) {
			assertThat(List.of(both.get(1).boss.name, both.get(2).name)).containsOnly("a");
		}
		for (String json : List.of("[{\"id\":1,\"boss\":2},{\"id\":2}]", "[2,{\"id\":2,\"name\":\"a\"}]")) {
			assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> read(json, people))
				.withMessageContaining("object id that comes later");
		}
	}

	@Test
	void soIsOneThatSomethingOutsideTheContainerAlreadyWaitsFor() {
		String json = "{\"first\":{\"id\":1,\"boss\":3},\"rest\":[{\"id\":2,\"boss\":3},{\"id\":3}]}";
		assertThatExceptionOfType(JacksonException.class).isThrownBy(() -> read(json, MAPPER.constructType(Team.class)))
			.withMessageContaining("object id that comes later");
	}

	static class Team {

		public Person first;

		public PmrVector<Person> rest;

	}

	@JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
	static class Person {

		public int id;

		public String name;

		public Person boss;

	}

}
