package dev.requestarena.container;

import java.util.List;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PropagatingAllocator;
import dev.requestarena.memory.MemoryResources;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class TransferTest<C extends PmrContainer<C>> extends TwoResources {

	@EachKind
	void aPlainCopyTakesTheDefaultResourceAndIsIndependent(Kind<C> kind) {
		try (C source = kind.filled(60, this.one);
				var _ = MemoryResources.scopedDefault(this.second);
				C copy = source.copy()) {
			assertThat(copy.allocator()).isEqualTo(this.other);
			assertThat(copy).isEqualTo(source).hasSameHashCodeAs(source);
			kind.adder().accept(source, "more");
			assertThat(copy).isNotEqualTo(source);
			source.close();
			assertThat(this.first.outstandingBlocks()).isZero();
			assertThat(kind.contents(copy)).isEqualTo(kind.expected(60));
		}
	}

	@EachKind
	void movesAndSwapsBetweenEqualAllocatorsAllocateNothing(Kind<C> kind) {
		try (C source = kind.filled(60, this.one);
				C target = kind.filled(3, this.one);
				C partner = kind.filled(5, this.one)) {
			long allocations = this.first.statistics().allocations();
			try (C moved = source.move()) {
				target.moveAssign(moved);
				target.swap(partner);
				assertThat(kind.contents(moved)).isEmpty();
			}
			assertThat(this.first.statistics().allocations()).isEqualTo(allocations);
			assertThat(kind.contents(partner)).isEqualTo(kind.expected(60));
			assertThat(kind.contents(target)).isEqualTo(kind.expected(5));
			assertThat(kind.contents(kind.fill(source, 2))).isEqualTo(kind.expected(2));
		}
	}

	@EachKind
	void betweenUnequalAllocatorsEachContainerKeepsItsOwn(Kind<C> kind) {
		try (C source = kind.filled(60, this.one); C target = kind.filled(3, this.other)) {
			assertThatIllegalArgumentException().isThrownBy(() -> source.swap(target)).withMessageContaining("differ");
			target.assign(source);
			assertThat(target).isEqualTo(source);
			target.moveAssign(source);
			assertThat(this.first.outstandingBlocks()).isZero();
			assertThat(target.allocator()).isEqualTo(this.other);
			try (C back = target.move(this.one)) {
				assertThat(this.second.outstandingBlocks()).isZero();
				assertThat(kind.contents(back)).isEqualTo(kind.expected(60));
			}
		}
	}

	@EachKind
	void aPropagatingAllocatorMovesWithTheValue(Kind<C> kind) {
		Allocator<Byte> red = PropagatingAllocator.of(this.first);
		Allocator<Byte> blue = PropagatingAllocator.of(this.second);
		try (C source = kind.filled(9, red);
				C copy = source.copy();
				C assigned = kind.filled(1, blue);
				C moved = kind.filled(1, blue);
				C swapped = kind.filled(1, blue)) {
			assigned.assign(source);
			moved.moveAssign(copy);
			swapped.swap(source);
			assertThat(source.allocator()).isEqualTo(blue);
			source.close();
			assertThat(this.second.outstandingBlocks()).isZero();
			assertThat(List.of(assigned, moved, swapped)).allSatisfy((container) -> {
				assertThat(container.allocator()).isEqualTo(red);
				assertThat(kind.contents(container)).isEqualTo(kind.expected(9));
			});
		}
	}

	@EachKind
	void aTransferToItselfChangesNothing(Kind<C> kind) {
		try (PmrVector<C> parent = kind.newParent(this.one)) {
			C view = kind.fill(parent.emplace(), 7);
			view.assign(parent.get(0));
			view.moveAssign(parent.get(0));
			view.swap(parent.get(0));
			parent.set(0, view);
			assertThat(kind.contents(view)).isEqualTo(kind.expected(7));
		}
	}

	@EachKind
	void shrinkingGivesMemoryBack(Kind<C> kind) {
		try (C container = kind.filled(5000, this.one); C small = kind.filled(2, this.other)) {
			container.assign(small);
			long before = this.first.statistics().usedBytes();
			container.shrinkToFit();
			assertThat(this.first.statistics().usedBytes()).isLessThan(before / 2);
			assertThat(container).isEqualTo(small);
		}
	}

	@EachKind
	void contentsMoveIntoAndOutOfAParentAndOutliveIt(Kind<C> kind) {
		for (int count : new int[] { 3, 9000 }) {
			try (C source = kind.filled(count, this.one); PmrVector<C> parent = kind.newParent(this.one)) {
				parent.emplace().moveAssign(source);
				assertThat(kind.contents(source)).isEmpty();
				source.close();
				kind.fill(parent.emplace(), 2).swap(parent.get(0));
				try (C out = parent.get(1).move()) {
					assertThat(kind.contents(parent.get(1))).isEmpty();
					assertThat(kind.contents(parent.get(0))).isEqualTo(kind.expected(2));
					parent.close();
					assertThat(kind.contents(out)).isEqualTo(kind.expected(count));
				}
			}
		}
	}

	@Test
	void aLargeContainerMovesIntoAndOutOfAParentWithoutBeingCopied() {
		try (PmrVector<Long> large = new PmrVector<>(ElementTypes.LONG, this.one);
				var parent = new PmrVector<>(PmrVector.elementType(ElementTypes.LONG), this.one)) {
			large.resize(100_000, 7L);
			PmrVector<Long> view = parent.emplace();
			long allocations = this.first.statistics().allocations();
			view.moveAssign(large);
			view.swap(large);
			large.swap(view);
			large.moveAssign(view);
			assertThat(this.first.statistics().allocations()).isEqualTo(allocations);
			assertThat(large).hasSize(100_000).endsWith(7L);
		}
	}

	@Test
	void containersOfAnotherOrderAreRefused() {
		try (var natural = new PmrTreeSet<>(ElementTypes.STRING, this.one);
				var folded = new PmrTreeSet<>(ElementTypes.STRING, String.CASE_INSENSITIVE_ORDER, this.one);
				var parent = new PmrVector<>(PmrTreeSet.elementType(ElementTypes.STRING), this.one)) {
			assertThatIllegalArgumentException().isThrownBy(() -> natural.swap(folded));
			assertThatIllegalArgumentException().isThrownBy(() -> parent.add(folded))
				.withMessageContaining("comparator");
		}
	}

}
