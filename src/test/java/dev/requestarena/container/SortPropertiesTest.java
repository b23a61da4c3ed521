package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.CHAR;
import static dev.requestarena.allocator.ElementTypes.DOUBLE;
import static dev.requestarena.allocator.ElementTypes.FLOAT;
import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

class SortPropertiesTest {

	private static final ElementType<Row> ROW = ElementTypes.of(Row.class);

	private static int size(Random random) {
		return random.nextInt(1 << random.nextInt(1, 15));
	}

	/** Clusters, repeats and extremes, which are what a radix sort can get wrong. */
	private static long number(Random random, int bits) {
		return (random.nextInt(50) == 0) ? Long.MAX_VALUE + random.nextInt(2) : random.nextLong() >> bits;
	}

	@Property(seed = "31", tries = 60)
	void numbersSortAsInAnArrayList(@ForAll long seed) {
		Random random = new Random(seed);
		int bits = random.nextInt(64);
		double[] odd = { Double.NaN, Double.longBitsToDouble(-1), -0.0, 0.0, Double.NEGATIVE_INFINITY,
				Double.POSITIVE_INFINITY };
		DoubleSupplier real = () -> (random.nextInt(9) == 0) ? odd[random.nextInt(odd.length)]
				: number(random, bits) / 7.0;
		check(LONG, random, () -> number(random, bits));
		check(INT, random, () -> (int) number(random, bits));
		check(CHAR, random, () -> (char) number(random, bits));
		check(DOUBLE, random, real::getAsDouble);
		check(FLOAT, random, () -> (float) real.getAsDouble());
		check(STRING, random, () -> Kind.text(random.nextInt(5000)));
	}

	private static <T extends Comparable<T>> void check(ElementType<T> type, Random random, Supplier<T> values) {
		try (var arena = new MonotonicBufferResource()) {
			var ring = new PmrDeque<>(type, PolymorphicAllocator.of(arena));
			Stream.generate(values).limit(size(random)).forEach((value) -> {
				if (random.nextBoolean()) {
					ring.addFirst(value);
				}
				else {
					ring.addLast(value);
				}
			});
			List<T> model = new ArrayList<>(ring);
			Comparator<T> order = Arrays
				.<Comparator<T>>asList(null, Comparator.reverseOrder(), (a, b) -> b.compareTo(a))
				.get(random.nextInt(3));
			int from = random.nextInt(model.size() / 4 + 1);
			model.subList(from, model.size()).sort(order);
			ring.asList().subList(from, model.size()).sort(order);
			assertThat(model.equals(ring.asList())).as("%s by %s", type, order).isTrue();
		}
	}

	@Property(seed = "32", tries = 40)
	void recordsSortStablyByAnyComponentOrComparator(@ForAll long seed, @ForAll boolean linked) {
		Random random = new Random(seed);
		int bits = random.nextInt(64);
		List<Row> model = IntStream.range(0, size(random))
			.mapToObj((i) -> new Row(i, number(random, bits), number(random, bits) / 3.0,
					(i % 7 == 0) ? null : Kind.text(random.nextInt(99))))
			.collect(Collectors.toCollection(ArrayList::new));
		try (TestResource memory = new TestResource();
				var vector = new PmrVector<>(ROW, Duel.dirty(memory));
				var list = new PmrList<>(ROW, Duel.dirty(memory))) {
			var rows = linked ? list : vector;
			rows.addAll(model);
			rows.sortBy(Component.of(ROW, "whole", long.class));
			model.sort(Comparator.comparingLong(Row::whole));
			assertThat(model.equals(rows)).isTrue();
			rows.sortByDescending(Component.of(ROW, "real", double.class));
			model.sort(Comparator.comparingDouble(Row::real).reversed());
			assertThat(model.equals(rows)).isTrue();
			rows.sortByDescending(Component.of(ROW, "text", String.class));
			model.sort(Comparator.comparing(Row::text, Comparator.nullsLast(Comparator.reverseOrder())));
			assertThat(model.equals(rows)).isTrue();
			rows.sort(Comparator.comparingInt((row) -> row.id() % 10));
			model.sort(Comparator.comparingInt((row) -> row.id() % 10));
			assertThat(model.equals(rows)).isTrue();
		}
	}

	record Row(int id, long whole, double real, String text) {
	}

}
