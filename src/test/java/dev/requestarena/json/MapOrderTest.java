package dev.requestarena.json;

import java.time.Month;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;

/** A map that was bound from JSON, beside a {@link LinkedHashMap}. */
class MapOrderTest {

	private static final JsonMapper MAPPER = JsonMapper.builder().addModule(new PmrJsonModule()).build();

	private final TestResource memory = new TestResource();

	private final Random random = new Random(7);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	private <K> Map<K, Byte> some(Supplier<K> keys, int count) {
		Map<K, Byte> map = new LinkedHashMap<>();
		Stream.generate(keys).limit(count).forEach((key) -> map.put(key, (byte) this.random.nextInt()));
		return map;
	}

	/** The map is the second of two in a vector, so that it was copied there. */
	private <K> void check(Class<K> keyClass, Supplier<K> keys, boolean addsAfterRemovals) {
		for (int count : new int[] { 1, 5, 3000 }) {
			Map<K, Byte> expected = some(keys, count);
			JavaType map = MAPPER.getTypeFactory().constructMapType(PmrHashMap.class, keyClass, Byte.class);
			try (PmrVector<PmrHashMap<K, Byte>> both = MAPPER
				.readerFor(MAPPER.getTypeFactory().constructCollectionType(PmrVector.class, map))
				.withAttribute(Allocator.class, PolymorphicAllocator.of(this.memory))
				.readValue(MAPPER.writeValueAsString(List.of(Map.of(), expected)));
					PmrHashMap<K, Byte> outermost = both.get(1).copy(PolymorphicAllocator.of(this.memory))) {
				exercise(outermost, new LinkedHashMap<>(expected), keys, addsAfterRemovals);
				both.get(0).swap(both.get(1));
				exercise(both.get(0), expected, keys, addsAfterRemovals);
			}
		}
	}

	private <K> void exercise(Map<K, Byte> actual, Map<K, Byte> expected, Supplier<K> keys, boolean addsAfterRemovals) {
		for (int round = 0; round < 8; round++) {
			Map<K, Byte> added = some(keys, (round == 0 || addsAfterRemovals) ? expected.size() + 3 : 0);
			Set<K> removed = some(keys, 20).keySet();
			int residue = this.random.nextInt(3);
			for (Map<K, Byte> map : List.of(actual, expected)) {
				map.putAll(added);
				removed.forEach(map::remove);
				map.values().removeIf((value) -> Math.floorMod(value, 3) == residue);
			}
			assertThat(actual.toString().equals(expected.toString())).isTrue();
		}
		Map<K, Byte> last = some(keys, 50);
		actual.putAll(last);
		expected.putAll(last);
		assertThat(new HashMap<>(actual)).isEqualTo(expected);
	}

	@Test
	void theOrderOfTextKeysOutlastsAnyChange() {
		check(String.class, () -> "k".repeat(this.random.nextInt(20)) + this.random.nextInt(300), true);
	}

	@Test
	void soDoesThatOfTheSmallestEntries() {
		check(Code.class, () -> new Code((byte) this.random.nextInt()), true);
	}

	@Test
	void theOrderOfWholeNumbersOutlastsAdditionsAndThenRemovals() {
		check(Long.class, () -> this.random.nextLong(-2000, 2000), false);
		check(Month.class, () -> Month.of(1 + this.random.nextInt(12)), false);
	}

	@Test
	void theOrderOfTextKeysTakesNoMemory() {
		Map<String, Byte> entries = some(() -> "k" + this.random.nextInt(), 5000);
		long bound;
		try (PmrHashMap<String, Byte> _ = MAPPER.readerFor(new TypeReference<PmrHashMap<String, Byte>>() {
		})
			.withAttribute(Allocator.class, PolymorphicAllocator.of(this.memory))
			.readValue(MAPPER.writeValueAsString(entries))) {
			bound = this.memory.statistics().heldBytes();
		}
		try (var byHand = new PmrHashMap<>(ElementTypes.STRING, ElementTypes.BYTE,
				PolymorphicAllocator.of(this.memory))) {
			byHand.putAll(entries);
			assertThat(byHand.size()).isEqualTo(entries.size());
			assertThat(this.memory.statistics().heldBytes()).isEqualTo(bound);
		}
	}

	record Code(byte value) {

		@JsonCreator
		static Code of(String text) {
			return new Code(Byte.parseByte(text));
		}

		@JsonValue
		String text() {
			return String.valueOf(this.value);
		}

	}

}
