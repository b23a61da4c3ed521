package dev.requestarena.container;

import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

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

	private static void assertFailsFast(ThrowingCallable call) {
		assertThatExceptionOfType(ConcurrentModificationException.class).isThrownBy(call);
	}

	private void assertUnusable(Kind<C> kind, C container) {
		List<ThrowingCallable> calls = List.of(() -> kind.elements().apply(container).size(),
				() -> kind.adder().accept(container, "text"), container::copy, container::move, container::toString,
				() -> kind.filled(0, this.unguarded).assign(container));
		calls.forEach((call) -> assertThatIllegalStateException().isThrownBy(call));
	}

}
