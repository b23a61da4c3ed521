package dev.requestarena.container;

import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.handle.Promise;
import dev.requestarena.handle.SharedPtr;
import dev.requestarena.handle.UniqueArray;
import dev.requestarena.handle.UniquePtr;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;
import dev.requestarena.memory.UnsynchronizedPoolResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class LifetimeTest<C extends PmrContainer<C>> {

	/** Its freed blocks are guarded by nothing but the containers themselves. */
	private final Allocator<Byte> unguarded = PolymorphicAllocator.of(MemoryResources.newDeleteResource());

	@EachKind
	void everythingThrowsAfterTheArenasRelease(Kind<C> kind) {
		try (MonotonicBufferResource arena = new MonotonicBufferResource()) {
			C container = kind.filled(100, PolymorphicAllocator.of(arena));
			PmrVector<C> parent = kind.newParent(PolymorphicAllocator.of(arena));
			C view = kind.fill(parent.emplace(), 1);
			arena.release();
			assertUnusable(kind, container);
			assertUnusable(kind, view);
			container.close();
			parent.close();
		}
	}

	@EachKind
	void aClosedContainerAndItsIteratorsThrow(Kind<C> kind) {
		C container = kind.filled(20_000, this.unguarded);
		Iterator<?> iterator = (container instanceof PmrString text) ? text.chars().iterator()
				: kind.elements().apply(container).iterator();
		iterator.next();
		container.close();
		container.close();
		assertUnusable(kind, container);
		assertThatIllegalStateException().isThrownBy(iterator::next);
	}

	@EachKind
	void aViewThrowsOnceItsElementIsGoneEvenIfTheMemoryIsUsedAgain(Kind<C> kind) {
		List<Consumer<PmrVector<C>>> endings = List.of(List::removeFirst, List::clear, PmrVector::shrinkToFit,
				(parent) -> parent.replace(0, parent.emplace()), (parent) -> parent.moveAssign(parent.move()),
				(parent) -> parent.assign(kind.newParent(this.unguarded)));
		for (Consumer<PmrVector<C>> ending : endings) {
			try (PmrVector<C> parent = kind.newParent(this.unguarded)) {
				C view = kind.fill(parent.emplace(), 5);
				ending.accept(parent);
				C later = kind.fill(parent.emplace(), 5);
				assertUnusable(kind, view);
				parent.close();
				assertUnusable(kind, later);
			}
		}
	}

	@EachKind
	void viewsOfOneElementAgreeAndSurviveTheParentsGrowth(Kind<C> kind) {
		try (PmrVector<C> parent = kind.newParent(this.unguarded)) {
			C early = parent.emplace();
			parent.resize(1000, early);
			kind.fill(parent.get(0), 70).close();
			assertThat(kind.contents(early)).isEqualTo(kind.expected(70));
			assertThat(kind.contents(parent.get(1))).isEmpty();
		}
	}

	@EachKind
	void aRemovedElementComesBackAsACopyThatHoldsNoNativeMemory(Kind<C> kind) {
		C removed;
		try (TestResource resource = new TestResource();
				PmrVector<C> parent = kind.newParent(PolymorphicAllocator.of(resource))) {
			kind.fill(parent.emplace(), 60);
			removed = parent.removeFirst();
		}
		assertThat(kind.contents(removed)).isEqualTo(kind.expected(60));
	}

	@Test
	void anIteratorOrSubListNoticesAChangeThroughAnotherViewOrAMove() {
		try (var parent = new PmrVector<>(PmrList.elementType(ElementTypes.INT), this.unguarded)) {
			parent.emplace().addAll(List.of(1, 2, 3));
			Iterator<Integer> iterator = parent.get(0).iterator();
			List<Integer> part = parent.get(0).subList(1, 2);
			parent.get(0).removeFirst();
			assertFailsFast(iterator::next);
			assertFailsFast(part::getFirst);
			Iterator<?> outer = parent.iterator();
			parent.move().close();
			assertFailsFast(outer::next);
		}
	}

	@Test
	void aComparatorThatClosesItsContainerOnlyCausesAnException() {
		PmrVector<Integer> vector = new PmrVector<>(ElementTypes.INT, this.unguarded);
		vector.resize(500_000, 1);
		assertThatIllegalStateException().isThrownBy(() -> vector.sort((_, _) -> {
			vector.close();
			return 0;
		}));
	}

	@Test
	void aViewEndsWhenItsParentMovesEvenIfASiblingWasMovedOutFirst() {
		var rows = PmrVector.elementType(PmrVector.elementType(ElementTypes.INT));
		try (var parent = new PmrVector<>(rows, this.unguarded)) {
			PmrVector<Integer> ofSibling = parent.emplace().emplace();
			try (var sibling = parent.getFirst().move()) {
				assertThatIllegalStateException().isThrownBy(ofSibling::size);
				PmrVector<Integer> kept = sibling.getFirst();
				var child = parent.emplace();
				PmrVector<Integer> grandchild = child.emplace();
				try (var moved = parent.move()) {
					assertThatIllegalStateException().isThrownBy(child::size);
					assertThatIllegalStateException().isThrownBy(grandchild::size);
					assertThat(kept.add(1)).isTrue();
					PmrVector<Integer> ofMoved = moved.getLast().getFirst();
					sibling.move().close();
					assertThatIllegalStateException().isThrownBy(kept::size);
					assertThat(ofMoved).isEmpty();
				}
			}
		}
	}

	@Test
	void anEntryWhoseOwnArenaHasEndedCanBeRemovedOrReplaced() {
		PmrHashMap<Integer, PmrVector<Integer>> copy;
		try (var request = new MonotonicBufferResource(); var _ = MemoryResources.scopedDefault(request)) {
			var map = new PmrHashMap<>(ElementTypes.INT, PmrVector.elementType(ElementTypes.INT));
			List.of(1, 2, 3).forEach((key) -> map.getOrCreate(key).add(key));
			copy = map.copy(DefaultAllocator.of());
		}
		try (copy; var fresh = new PmrVector<>(ElementTypes.INT, DefaultAllocator.of())) {
			fresh.add(9);
			assertThat(copy.remove(1)).hasToString("PmrVector (released)");
			assertThatIllegalStateException().isThrownBy(copy.put(2, fresh)::size);
			assertThat(copy.erase(3)).isTrue();
			assertThat(copy).isEqualTo(Map.of(2, List.of(9)));
		}
	}

	@Test
	void whatHasBeenReleasedSaysSoAndItsExceptionNamesTheArena() {
		List<Object> released;
		var arena = new MonotonicBufferResource();
		arena.describeAs(() -> "the report's arena");
		var allocator = PolymorphicAllocator.of(arena);
		var pool = new UnsynchronizedPoolResource(arena);
		var map = new PmrTreeMap<>(ElementTypes.INT, ElementTypes.INT, PolymorphicAllocator.of(pool));
		var list = new PmrList<>(ElementTypes.INT, allocator);
		var flat = new FlatRecords(1, allocator);
		var array = UniqueArray.allocate(ElementTypes.INT, 1, allocator);
		var pointer = UniquePtr.allocate(ElementTypes.INT, 1, allocator);
		try (arena) {
			map.put(1, 1);
			list.add(1);
			flat.add();
			released = List.of(map.keySet(), map.values(), map.entrySet(), map.headMap(3), list.subList(0, 1), flat,
					new FlatKeyTable(1, allocator), array, pointer, pool, allocator.newObject(ElementTypes.INT, 1),
					SharedPtr.allocateShared(ElementTypes.INT, 1, allocator),
					new Promise<>(ElementTypes.INT, allocator));
		}
		assertThat(released).allSatisfy((each) -> assertThat(each.toString()).contains("(released)"));
		List.<ThrowingCallable>of(map::size, list::size, () -> flat.get(0, 0), array::size, pointer::get,
				() -> pool.allocate(8), () -> new PmrString(allocator).append("a"))
			.forEach((use) -> assertThatIllegalStateException().isThrownBy(use)
				.withMessageContaining("the report's arena"));
	}

	private static void assertFailsFast(ThrowingCallable call) {
		assertThatExceptionOfType(ConcurrentModificationException.class).isThrownBy(call);
	}

	private void assertUnusable(Kind<C> kind, C container) {
		List<ThrowingCallable> calls = List.of(() -> kind.elements().apply(container).size(),
				() -> kind.adder().accept(container, "text"), container::copy, container::move,
				() -> kind.filled(0, this.unguarded).assign(container));
		calls.forEach((call) -> assertThatIllegalStateException().isThrownBy(call));
		assertThat(container.toString()).endsWith("(released)");
	}

}
