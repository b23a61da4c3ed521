package dev.requestarena.container;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

/** Little of a budget goes to anything but elements. */
class DensityTest {

	private static final int MB = 1 << 20;

	private final LimitedResource budget = new LimitedResource(64 * MB, MemoryResources.newDeleteResource());

	private final MonotonicBufferResource arena = new MonotonicBufferResource(this.budget);

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.arena);

	@AfterEach
	void release() {
		this.arena.close();
	}

	private long held() {
		return this.arena.statistics().heldBytes();
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aThousandVectorsThatGrowTogetherWasteLittle(boolean nested) {
		Map<Integer, PmrVector<Long>> groups = nested
				? new PmrHashMap<>(INT, PmrVector.elementType(LONG), this.allocator) : new HashMap<>();
		int count = 24 * MB / Long.BYTES;
		for (int i = 0; i < count; i++) {
			groups.computeIfAbsent(i % 1000, (_) -> new PmrVector<>(LONG, this.allocator)).addLong(i);
		}
		assertThat(groups.values().stream().mapToLong((group) -> group.longStream().sum()).sum())
			.isEqualTo((long) count * (count - 1) / 2);
		assertThat(held()).isLessThan(nested ? 28L * MB : 52L * MB);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aClosedContainerStrandsNothing(boolean shared) {
		if (shared) {
			this.arena.share();
		}
		var kept = new PmrVector<>(PmrString.elementType(), this.allocator);
		for (int i = 0; i < 200_000; i++) {
			try (PmrString temporary = PmrString.of("word " + i, this.allocator)) {
				kept.add(temporary);
			}
		}
		assertThat(kept.getLast().toString()).isEqualTo("word 199999");
		assertThat(held()).isLessThan(18L * MB);
	}

	@Test
	void aQueueReusesTheRoomOfALargeElement() {
		var queue = new PmrQueue<>(STRING, this.allocator);
		for (int round = 0; round < 3000; round++) {
			queue.add("x".repeat(70_000 + round));
			assertThat(queue.remove()).hasSize(70_000 + round);
		}
		assertThat(held()).isLessThan(MB);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void numbersThatFillOverHalfTheBudgetCanBeSorted(boolean natural) {
		var numbers = new PmrVector<>(LONG, this.allocator);
		new SplittableRandom(1).longs(34 * MB / Long.BYTES).forEach(numbers::addLong);
		long sum = numbers.longStream().sum();
		numbers.sort(natural ? null : (left, right) -> Long.compare(left, right));
		assertThat(IntStream.range(1, numbers.size()).allMatch((i) -> numbers.getLong(i - 1) <= numbers.getLong(i)))
			.isTrue();
		assertThat(numbers.longStream().sum()).isEqualTo(sum);
	}

	@Test
	void theDocsStateTheBytesForEachElement() throws IOException {
		record Trade(long id, String symbol, int quantity, double price) {
		}
		ElementType<Trade> trade = ElementTypes.of(Trade.class);
		List<String> rows = List.of(
				row("`PmrVector` of `long`", (a) -> new PmrVector<>(LONG, a), (c, i) -> c.addLong(i)),
				row("`PmrVector` of strings of up to 15 bytes", (a) -> new PmrVector<>(STRING, a),
						(c, i) -> c.add("s" + i)),
				row("`PmrVector` of strings of 40 bytes", (a) -> new PmrVector<>(STRING, a),
						(c, _) -> c.add("s".repeat(40))),
				row("`PmrVector` of `(long, String, int, double)`", (a) -> new PmrVector<>(trade, a),
						(c, i) -> c.add(new Trade(i, "s", i, i))),
				row("`PmrVector` of empty vectors", (a) -> new PmrVector<>(PmrVector.elementType(LONG), a),
						(c, _) -> c.emplace()),
				row("`PmrList` of `long`", (a) -> new PmrList<>(LONG, a), (c, i) -> c.addLong(i)),
				row("`PmrHashSet` of `long`", (a) -> new PmrHashSet<>(LONG, a), (c, i) -> c.addLong(i)),
				row("`PmrHashMap` of `long` to `long`", (a) -> new PmrHashMap<>(LONG, LONG, a),
						(c, i) -> c.putLong((long) i, i)),
				row("`PmrHashMap` of short strings to `long`", (a) -> new PmrHashMap<>(STRING, LONG, a),
						(c, i) -> c.putLong("s" + i, i)),
				row("`PmrTreeMap` of `long` to `long`, added in no order", (a) -> new PmrTreeMap<>(LONG, LONG, a),
						(c, i) -> c.putLong(LONG.hashLong(i, 1), i)));
		assertThat(Files.readAllLines(Path.of("docs/allocators.md"))).containsAll(rows);
	}

	private static <C> String row(String shape, Function<Allocator<Byte>, C> maker, ObjIntConsumer<C> adder) {
		int count = 500_000;
		try (var memory = new MonotonicBufferResource(MemoryResources.newDeleteResource())) {
			C container = maker.apply(PolymorphicAllocator.of(memory));
			IntStream.range(0, count).forEach((i) -> adder.accept(container, i));
			return "| " + shape + " | " + Math.round((double) memory.statistics().usedBytes() / count) + " |";
		}
	}

}
