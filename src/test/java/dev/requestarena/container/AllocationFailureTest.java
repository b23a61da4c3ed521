package dev.requestarena.container;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Fails the Nth allocation for every N. Each string is large enough to have a page of its
 * own, or else the container is long enough to need many, so that failures fall at every
 * step of an operation.
 */
class AllocationFailureTest<C extends PmrContainer<C>> {

	private static final String LARGE = "x".repeat(66_000);

	@EachKind
	void aFailedInsertionChangesNothing(Kind<C> kind) {
		for (int slotBytes : new int[] { 8, 16 * 1024 }) {
			forEveryFailure(slotBytes, (trial) -> {
				try (C container = kind.factory().apply(trial.type, trial.allocator);
						C model = kind.filled(0, DefaultAllocator.of())) {
					trial.arm();
					for (int i = 0; i < 20; i++) {
						String text = Kind.text(i) + ((i % 7 == 1) ? LARGE : "");
						if (trial.succeeds(() -> kind.adder().accept(container, text))) {
							kind.adder().accept(model, text);
						}
					}
					assertThat(container.equals(model)).isTrue();
				}
			});
		}
	}

	@EachKind
	void aFailedCopyOrMoveLeavesBothSidesAsTheyWere(Kind<C> kind) {
		forEveryFailure(1024, (trial) -> {
			try (C source = kind.fill(kind.factory().apply(trial.type, DefaultAllocator.of()), 12);
					C target = kind.fill(kind.factory().apply(trial.type, trial.allocator), 1)) {
				trial.arm();
				trial.succeeds(() -> source.copy(trial.allocator).close());
				boolean moved = trial.succeeds(() -> target.moveAssign(source));
				assertThat(kind.contents(target)).isEqualTo(kind.expected(moved ? 12 : 1));
				assertThat(kind.contents(source)).isEqualTo(kind.expected(moved ? 0 : 12));
			}
		});
	}

	@EachKind
	void aFailureAtAnyDepthLeavesTheParentAsItWas(Kind<C> kind) {
		forEveryFailure(1024, (trial) -> {
			try (C source = kind.fill(kind.factory().apply(trial.type, trial.allocator), 12);
					PmrVector<C> left = new PmrVector<>(kind.nesting().apply(trial.type), trial.allocator);
					PmrVector<C> right = new PmrVector<>(kind.nesting().apply(trial.type), trial.allocator)) {
				kind.fill(left.emplace(), 9);
				kind.fill(right.emplace(), 20);
				trial.arm();
				boolean swapped = trial.succeeds(() -> left.getFirst().swap(right.getFirst()));
				boolean added = trial.succeeds(() -> left.addAll(0, List.of(source, source, source)));
				assertThat(left).hasSize(added ? 4 : 1);
				assertThat(kind.contents(left.getLast())).isEqualTo(kind.expected(swapped ? 20 : 9));
				assertThat(kind.contents(right.getLast())).isEqualTo(kind.expected(swapped ? 9 : 20));
			}
		}, !kind.name().equals("bit vector"));
	}

	@Test
	void aHashTableSurvivesAFailureAtEachPageOfItsGrowth() {
		forEveryFailure(8, (trial) -> {
			try (var map = new PmrHashMap<>(ElementTypes.LONG, ElementTypes.LONG, trial.allocator)) {
				Map<Long, Long> model = new HashMap<>();
				trial.arm();
				LongStream.range(0, 13_000)
					.filter((key) -> trial.succeeds(() -> map.putLong(key, -key)))
					.forEach((key) -> model.put(key, -key));
				assertThat(model.equals(map)).isTrue();
			}
		});
	}

	@Test
	void aFailedReplacementOrSortKeepsTheOldElements() {
		forEveryFailure(8, (trial) -> {
			try (var list = new PmrList<>(trial.type, trial.allocator)) {
				List<String> model = new ArrayList<>(IntStream.range(0, 500).mapToObj(Kind::text).toList());
				list.addAll(model);
				trial.arm();
				if (trial.succeeds(() -> list.set(3, LARGE))) {
					model.set(3, LARGE);
				}
				if (trial.succeeds(() -> list.sort(null))) {
					model.sort(null);
				}
				assertThat(list.equals(model)).isTrue();
			}
		});
	}

	private static void forEveryFailure(int slotBytes, Consumer<Trial> scenario) {
		forEveryFailure(slotBytes, scenario, true);
	}

	private static void forEveryFailure(int slotBytes, Consumer<Trial> scenario, boolean mustAllocate) {
		for (int nth = 1;; nth++) {
			Trial trial = new Trial(slotBytes, nth);
			try (TestResource resource = trial.resource) {
				scenario.accept(trial);
				assertThat(trial.type.live).as("live elements after failing allocation %d", nth).isZero();
				assertThat(trial.failures).isEqualTo(resource.statistics().refusals());
			}
			if (trial.failures == 0) {
				assertThat(nth).isGreaterThan(mustAllocate ? 1 : 0);
				return;
			}
		}
	}

	private static final class Trial {

		final TestResource resource = new TestResource();

		final Allocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

		final CountedType type;

		final int nth;

		long failures;

		Trial(int slotBytes, int nth) {
			this.type = new CountedType(slotBytes);
			this.nth = nth;
			this.resource.scribble(true);
		}

		void arm() {
			this.resource.failAllocation(this.nth);
		}

		boolean succeeds(Runnable operation) {
			try {
				operation.run();
				return true;
			}
			catch (AllocationException ex) {
				this.failures++;
				return false;
			}
		}

	}

}
