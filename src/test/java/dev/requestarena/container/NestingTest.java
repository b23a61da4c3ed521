package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.PropagatingAllocator;
import dev.requestarena.allocator.ScopedAllocatorAdaptor;
import dev.requestarena.allocator.Slots;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;
import org.junit.jupiter.api.Test;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class NestingTest extends TwoResources {

	private static final String LONG_TEXT = "a string too long for its slot";

	private static final ElementType<PmrVector<String>> STRINGS = PmrVector.elementType(STRING);

	@Test
	void aMapOfVectorsOfRecordsLivesInOneArenaAndItsCopySurvivesItsRelease() {
		record Order(long id, String item, double price) {
		}
		try (var _ = MemoryResources.scopedDefault(MemoryResources.nullMemoryResource());
				var arena = new MonotonicBufferResource(this.first);
				var later = new MonotonicBufferResource(this.second)) {
			var orders = new PmrHashMap<>(STRING, PmrVector.elementType(ElementTypes.of(Order.class)),
					PolymorphicAllocator.of(arena));
			Map<String, List<Order>> model = new HashMap<>();
			for (int i = 0; i < 3000; i++) {
				Order order = new Order(i, Kind.text(i), i / 4.0);
				orders.getOrCreate(Kind.text(i % 70)).add(order);
				model.computeIfAbsent(Kind.text(i % 70), (key) -> new ArrayList<>()).add(order);
			}
			assertThatExceptionOfType(AllocationException.class).isThrownBy(orders::copy);
			var copy = orders.copy(PolymorphicAllocator.of(later));
			arena.release();
			assertThat(copy).isEqualTo(model);
			assertThat(copy.get(Kind.text(0)).allocator().resource()).isSameAs(later);
			assertThatIllegalStateException().isThrownBy(orders::size);
		}
	}

	@Test
	void containersInRecordsAndPairsTakeTheirParentsAllocatorAtEveryDepth() {
		record Page(PmrString title, Pair<Integer, PmrTreeMap<String, PmrVector<String>>> index) {
		}
		try (var pages = new PmrList<>(ElementTypes.of(Page.class), this.one)) {
			try (var index = new PmrTreeMap<>(STRING, STRINGS, this.other); var title = PmrString.of("T", this.other)) {
				index.getOrCreate(LONG_TEXT).add(LONG_TEXT);
				pages.add(new Page(title, new Pair<>(1, index)));
			}
			assertThat(this.second.outstandingBlocks()).isZero();
			Page page = pages.getFirst();
			page.title().append("itle");
			assertThat(page.index().second().get(LONG_TEXT).allocator()).isEqualTo(this.one);
			assertThat((CharSequence) pages.emplace().title()).isEmpty();
			assertThat(pages.indexOf(page)).isZero();
			Page removed = pages.removeFirst();
			pages.close();
			assertThat((CharSequence) removed.title()).hasToString("Title");
			assertThat(removed.index().second().get(LONG_TEXT)).containsExactly(LONG_TEXT);
		}
	}

	@Test
	void aComponentWithNoOrderForItsTreeIsRefusedByName() {
		record Point(int x) {
		}
		record Shape(PmrTreeSet<Point> corners) {
		}
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Shape.class))
			.withMessageContainingAll("Shape.corners", "Point has no natural order");
	}

	@Test
	void eachLevelOfAScopedAdaptorServesItsDepthAndTheLastRepeats() {
		try (TestResource third = new TestResource();
				var cube = new PmrVector<>(PmrVector.elementType(PmrVector.elementType(STRINGS)),
						ScopedAllocatorAdaptor.of(this.one, this.other, PolymorphicAllocator.of(third)))) {
			PmrVector<String> line = cube.emplace().emplace().emplace();
			long outerBytes = this.first.statistics().usedBytes() + this.second.statistics().usedBytes();
			line.resize(1000, LONG_TEXT);
			assertThat(Stream.<PmrContainer<?>>of(cube, cube.get(0), cube.get(0).get(0), line))
				.<MemoryResource>map((level) -> level.allocator().resource())
				.containsExactly(this.first, this.second, third, third);
			assertThat(this.first.statistics().usedBytes() + this.second.statistics().usedBytes())
				.isEqualTo(outerBytes);
		}
	}

	@Test
	void aStringsTextComesFromTheInnerLevelWhichMayEndFirst() {
		try (var arena = new MonotonicBufferResource(this.second);
				var names = new PmrVector<>(STRING,
						ScopedAllocatorAdaptor.of(this.one, PolymorphicAllocator.of(arena)));
				var lists = new PmrVector<>(PmrVector.elementType(new CountedType(8)), names.allocator())) {
			names.add(LONG_TEXT);
			lists.emplace().add(LONG_TEXT);
			arena.release();
			assertThatIllegalStateException().isThrownBy(names::getFirst);
			assertThatIllegalStateException().isThrownBy(() -> lists.getFirst().size());
			names.clear();
		}
	}

	@Test
	void inTheMovesWithValueModelAnElementKeepsItsOwnAllocator() {
		Allocator<Byte> red = PropagatingAllocator.of(this.first);
		Allocator<Byte> blue = PropagatingAllocator.of(this.second);
		try (var parent = new PmrVector<>(STRINGS, red);
				var scoped = new PmrVector<>(STRINGS, ScopedAllocatorAdaptor.of(red))) {
			try (var element = new PmrVector<>(STRING, blue)) {
				element.add(LONG_TEXT);
				parent.resize(100, element);
				scoped.add(element);
			}
			assertThat(scoped.getFirst().allocator().resource()).isSameAs(this.first);
			assertThat(parent.emplace().allocator()).isEqualTo(red);
			parent.getFirst().swap(parent.getLast());
			try (var copy = parent.copy()) {
				assertThat(copy.getLast().allocator()).isEqualTo(blue);
				assertThat(copy.getLast()).containsExactly(LONG_TEXT);
				assertThat(copy.getFirst().allocator()).isEqualTo(red);
			}
			assertThat(this.second.outstandingBlocks()).isBetween(1L, 20L);
			parent.clear();
			assertThat(this.second.outstandingBlocks()).isZero();
		}
	}

	@Test
	void computeMethodsReturnTheStoredElementAndNotItsSource() {
		try (var map = new PmrHashMap<>(INT, STRINGS, this.one)) {
			map.computeIfAbsent(1, (key) -> new PmrVector<>(STRING, this.other)).add("a");
			map.merge(2, map.get(1), (old, added) -> old).add("b");
			map.compute(2, (key, old) -> old).add("c");
			assertThat(map).isEqualTo(Map.of(1, List.of("a"), 2, List.of("a", "b", "c")));
		}
	}

	@Test
	void nestedContainersCanBeSortedSwappedAndFound() {
		try (var rows = new PmrVector<>(STRINGS, this.one); var set = new PmrHashSet<>(STRINGS, this.one)) {
			List.of(3, 1, 2).forEach((size) -> rows.emplace().resize(size, LONG_TEXT));
			rows.sort(Comparator.comparingInt(List::size));
			Collections.swap(rows, 0, 1);
			set.addAll(rows);
			assertThat(rows).map(List::size).containsExactly(2, 1, 3);
			assertThat(set.contains(rows.get(2))).isTrue();
			assertThat(set.add(rows.get(0))).isFalse();
		}
	}

	@Test
	void aContainerCanBeAnAllocatorsObject() {
		try (Slots<PmrVector<String>> object = PolymorphicAllocator.of(this.first)
			.newObject(STRINGS, new PmrVector<>(STRING, this.other))) {
			object.get(0).add(LONG_TEXT);
			assertThat(object.get(0)).containsExactly(LONG_TEXT);
			assertThat(this.second.statistics().allocations()).isZero();
		}
	}

	@Test
	void containersMovedOutOfOneParentCanBeUsedOnDifferentThreads() {
		try (var parent = new PmrVector<>(PmrList.elementType(STRING), DefaultAllocator.of())) {
			List<String> texts = IntStream.range(0, 20_000).mapToObj(Kind::text).toList();
			Stream.generate(() -> parent.emplace().move())
				.limit(4)
				.toList()
				.stream()
				.map((list) -> CompletableFuture.supplyAsync(() -> {
					try (list) {
						return list.addAll(texts) && list.equals(texts);
					}
				}, (task) -> new Thread(task).start()))
				.toList()
				.forEach((result) -> assertThat(result.join()).isTrue());
		}
	}

}
