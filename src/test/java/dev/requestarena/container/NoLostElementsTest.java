package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.handle.UniqueArray;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Algorithms that move nested containers about either work, or change nothing. */
class NoLostElementsTest {

	private static final ElementType<PmrVector<Long>> ROW = PmrVector.elementType(LONG);

	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	private static List<List<Long>> copyOf(List<PmrVector<Long>> rows) {
		return rows.stream().map(List::copyOf).collect(Collectors.toCollection(ArrayList::new));
	}

	private static void fill(List<PmrVector<Long>> rows, int count) {
		for (long i = 0; i < count; i++) {
			try (var row = new PmrVector<>(LONG, DefaultAllocator.of())) {
				row.resize(1 + (int) i % 5, i * 37 % count);
				rows.add(row);
			}
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 3, 17, 18, 101, 500 })
	void theAlgorithmsOfCollectionsWorkOnBothLists(int count) {
		try (var list = new PmrList<>(ROW, this.allocator); var vector = new PmrVector<>(ROW, this.allocator)) {
			for (List<PmrVector<Long>> rows : List.<List<PmrVector<Long>>>of(list, vector)) {
				fill(rows, count);
				List<List<Long>> model = copyOf(rows);
				List<Consumer<List<?>>> algorithms = List.of(Collections::reverse, (all) -> Collections.rotate(all, 7),
						(all) -> Collections.shuffle(all, new Random(1)), (all) -> Collections.swap(all, 0, 2));
				for (Consumer<List<?>> algorithm : algorithms) {
					algorithm.accept(rows);
					algorithm.accept(model);
					assertThat(copyOf(rows)).isEqualTo(model);
				}
			}
		}
	}

	@Test
	void anArrayOfContainersIsSortedOrLeftAsItWas() {
		try (var rows = new PmrVector<>(ROW, this.allocator)) {
			fill(rows, 100);
			List<List<Long>> model = copyOf(rows);
			try (var array = UniqueArray.copyOf(ROW, rows, this.allocator)) {
				assertThatExceptionOfType(ArithmeticException.class)
					.isThrownBy(() -> array.sort(Comparator.comparingLong((row) -> 1 / (row.getFirst() - 63))));
				assertThat(copyOf(array)).isEqualTo(model);
				array.sort(Comparator.comparing(List::getFirst));
				model.sort(Comparator.comparing(List::getFirst));
				assertThat(copyOf(array)).isEqualTo(model);
			}
		}
	}

	@Test
	void aClosedArraySaysSo() {
		var array = UniqueArray.allocate(LONG, 3, this.allocator);
		array.close();
		assertThatIllegalStateException().isThrownBy(() -> array.get(0)).withMessageContaining("closed");
		assertThatIllegalStateException().isThrownBy(() -> array.set(0, 1L));
	}

}
