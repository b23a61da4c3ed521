package dev.requestarena.container;

import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.handle.UniqueArray;
import dev.requestarena.handle.UniquePtr;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * What containers return, take in and compare stays off the heap and within the limit.
 */
class NoEscapeTest {

	private static final ElementType<PmrVector<Long>> LONGS = PmrVector.elementType(LONG);

	private static final int MANY = 100_000;

	@AutoClose
	private final MonotonicBufferResource arena = new MonotonicBufferResource(
			new LimitedResource(1 << 20, MemoryResources.newDeleteResource()));

	private final Allocator<Byte> limited = PolymorphicAllocator.of(this.arena);

	@Test
	void aRemovedOrReplacedContainerCannotGrowPastTheLimit() {
		var empty = new PmrVector<>(LONG, this.limited);
		var queue = new PmrDeque<>(LONGS, this.limited);
		var list = new PmrList<>(LONGS, this.limited);
		var map = new PmrTreeMap<>(LONG, LONGS, this.limited);
		var pairs = new PmrVector<>(ElementTypes.pair(LONG, LONGS), this.limited);
		var array = UniqueArray.allocate(LONGS, 1, this.limited);
		queue.emplace();
		list.emplace();
		map.getOrCreate(1L);
		map.getOrCreate(2L);
		pairs.emplace();
		for (PmrVector<Long> taken : List.of(queue.poll(), list.set(0, empty), list.removeFirst(), map.put(1L, empty),
				map.remove(1L), map.pollFirstEntry().getValue(), pairs.removeFirst().second(), array.set(0, empty),
				UniquePtr.allocate(LONGS, empty, this.limited).release())) {
			assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> taken.resize(140_000, 1L));
		}
	}

	@Test
	void aLargeRemovedContainerOutlivesTheArena() {
		var parent = new PmrVector<>(LONGS, this.limited);
		parent.emplace().resize(30_000, 7L);
		PmrVector<Long> removed = parent.removeFirst();
		assertThat(removed.longStream().sum()).isEqualTo(210_000);
		this.arena.release();
		assertThat(removed.longStream().sum()).isEqualTo(210_000);
	}

	@Test
	void smallResultsThatAreIgnoredCostNoBudget() {
		var map = new PmrHashMap<>(LONG, LONGS, this.limited);
		var value = new PmrVector<>(LONG, this.limited);
		value.resize(1000, 1L);
		for (int i = 0; i < 2000; i++) {
			map.put(1L, value);
		}
		assertThat(map.get(1L)).hasSize(1000);
	}

	@Test
	void addAllMeetsTheLimitBeforeItHasReadAHugeArgument() {
		List<Collection<Long>> targets = List.of(new PmrVector<>(LONG, this.limited), new PmrList<>(LONG, this.limited),
				new PmrDeque<>(LONG, this.limited), new PmrPriorityQueue<>(LONG, this.limited),
				new PmrHashMultiset<>(LONG, this.limited), new PmrTreeMultimap<>(LONG, LONG, this.limited).get(1L));
		for (Collection<Long> target : targets) {
			assertThatExceptionOfType(OverLimitException.class)
				.isThrownBy(() -> target.addAll(Collections.nCopies(Integer.MAX_VALUE - 8, 1L)));
		}
		assertThatExceptionOfType(OverLimitException.class)
			.isThrownBy(() -> new PmrHashMultimap<>(LONG, LONG, this.limited)
				.addAll(Collections.nCopies(Integer.MAX_VALUE - 8, Map.entry(1L, 1L))));
	}

	@Test
	void addAllNeedsLittleMoreRoomThanItsElements() {
		var vector = new PmrVector<>(LONG, this.limited);
		vector.addAll(Collections.nCopies(MANY, 1L));
		assertThat(vector).hasSize(MANY);
	}

	@Test
	void aContainerCanAddAnyViewOfItself() {
		List<Long> model = LongStream.range(0, 5000).boxed().collect(Collectors.toCollection(ArrayList::new));
		try (TestResource memory = new TestResource();
				var vector = new PmrVector<>(LONG, PolymorphicAllocator.of(memory));
				var multimap = new PmrTreeMultimap<>(LONG, LONG, PolymorphicAllocator.of(memory))) {
			vector.addAll(model);
			for (UnaryOperator<List<Long>> view : List.<UnaryOperator<List<Long>>>of((list) -> list, List::reversed,
					(list) -> Collections.unmodifiableList(list.subList(10, 4500)))) {
				vector.addAll(7, view.apply(vector));
				model.addAll(7, List.copyOf(view.apply(model)));
				assertThat(vector.equals(model)).isTrue();
			}
			model.forEach((number) -> multimap.put(number, -number));
			multimap.addAll(multimap.descending());
			assertThat(multimap).hasSize(2 * model.size());
			assertThat(multimap.get(20L)).containsOnly(-20L).hasSize(2 * Collections.frequency(model, 20L));
		}
	}

	@Test
	void aStringCanTakeAnyLongTextEvenItself() {
		String text = "abc€".repeat(3000);
		PmrString string = PmrString.of(CharBuffer.wrap(text), this.limited);
		string.insert(1, string).append(string, 5, 9000);
		StringBuilder model = new StringBuilder(text).insert(1, text);
		assertThat(string.toString()).isEqualTo(model.append(model.substring(5, 9000)).toString());
	}

	@Test
	void equalityInAnyOrderKeepsItsTallyInTheAllocator() {
		LimitedResource counted = new LimitedResource(1 << 30, MemoryResources.newDeleteResource());
		try (var left = new PmrHashMultiset<>(LONG, PolymorphicAllocator.of(counted));
				var right = new PmrHashMultiset<>(LONG, DefaultAllocator.of())) {
			LongStream.range(0, MANY).map((n) -> n / 2).forEach(left::addLong);
			right.addAll(left);
			long held = counted.statistics().heldBytes();
			assertThat(left.equals(right)).isTrue();
			assertThat(counted.statistics().peakHeldBytes()).isGreaterThan(held + 16L * MANY);
			assertThat(counted.statistics().heldBytes()).isEqualTo(held);
			right.removeLong(5);
			right.addLong(6);
			assertThat(left.equals(right)).isFalse();
		}
	}

}
