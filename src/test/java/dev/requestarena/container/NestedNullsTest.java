package dev.requestarena.container;

import java.lang.reflect.RecordComponent;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;

class NestedNullsTest {

	@AutoClose
	private final TestResource memory = new TestResource();

	private final Random random = new Random(1);

	@ParameterizedTest
	@ValueSource(classes = { Two.class, Four.class, All.class })
	<R extends Record> void aNullStaysAtItsOwnDepth(Class<R> type) throws ReflectiveOperationException {
		ElementType<R> stored = ElementTypes.of(type);
		List<R> expected = new ArrayList<>();
		try (var vector = new PmrVector<>(stored, Duel.dirty(this.memory));
				var map = new PmrHashMap<>(stored, stored, Duel.dirty(this.memory))) {
			for (int i = 0; i < 300; i++) {
				R value = make(type);
				expected.add(value);
				vector.add(make(type));
				for (RecordComponent part : type.getRecordComponents()) {
					copy(part.getAccessor().invoke(value), Component.of(stored, part.getName(), part.getType()),
							vector);
				}
				map.put(value, value);
			}
			assertThat(vector).containsExactlyElementsOf(expected);
			assertThat(expected).allMatch((value) -> value.equals(map.get(value)));
		}
	}

	@SuppressWarnings("unchecked")
	private static <R, V> void copy(Object value, Component<R, V> component, PmrVector<R> to) {
		to.set(to.size() - 1, component, (V) value);
		assertThat(to.get(to.size() - 1, component)).isEqualTo(value);
	}

	@Test
	void aNestedRecordWithTextAFlagOrPaddingTakesNoMoreForItsNull() {
		assertThat(RecordType.withNulls(ElementTypes.of(Four.class)).byteSize()).isEqualTo(2 * (16 + 16 + 8));
	}

	private <R> R make(Class<R> type) throws ReflectiveOperationException {
		Class<?>[] parts = Arrays.stream(type.getRecordComponents())
			.map(RecordComponent::getType)
			.toArray(Class<?>[]::new);
		Object[] values = new Object[parts.length];
		for (int i = 0; i < parts.length; i++) {
			values[i] = (!parts[i].isPrimitive() && this.random.nextInt(4) == 0) ? null
					: switch (parts[i].getSimpleName()) {
						case "int", "Integer" -> Integer.valueOf(this.random.nextInt());
						case "long" -> Long.valueOf(this.random.nextLong());
						case "boolean" -> Boolean.valueOf(this.random.nextBoolean());
						case "DayOfWeek" -> DayOfWeek.of(1 + this.random.nextInt(7));
						case "String" -> "A".repeat(this.random.nextInt(30));
						default -> make(parts[i]);
					};
		}
		return type.getDeclaredConstructor(parts).newInstance(values);
	}

	record Full(int x, Integer y) {
	}

	record Point(int x, int y) {
	}

	record Two(Point a, Point b, Full c, Integer d) {
	}

	record Text(String text) {
	}

	record Padded(long big, Integer small) {
	}

	record Flags(int number, boolean flag, DayOfWeek day) {
	}

	record Three(Text text, Padded padded, Flags flags) {
	}

	record Four(Three a, Three b) {
	}

	record Empty() {
	}

	record Pads(Padded a, Padded b, Empty c) {
	}

	record All(Pads pads, Four four, Two two, Empty empty, Flags flags) {
	}

}
