package dev.requestarena.allocator;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;
import dev.requestarena.memory.UnsynchronizedPoolResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

class StorageTest {

	private static final List<String> TEXTS = Stream.of("a", "b", "c").map((each) -> each.repeat(20_000)).toList();

	private final TestResource resource = new TestResource();

	private final Allocator<String> allocator = PolymorphicAllocator.of(this.resource).rebind(STRING);

	@AfterEach
	void nothingLeaks() {
		this.resource.close();
	}

	private static List<String> contents(Slots<String> slots) {
		return IntStream.range(0, (int) slots.count())
			.mapToObj((i) -> slots.isConstructed(i) ? slots.get(i) : "-")
			.toList();
	}

	@Test
	void alignSkipsToTheFirstPlaceThatFits() {
		MemorySegment space = Arena.global().allocate(64, 64).asSlice(3);
		assertThat(Storage.align(space, 48, 16)).contains(space.asSlice(13));
		assertThat(Storage.align(space, 49, 16)).isEmpty();
		assertThat(Storage.align(space, Long.MAX_VALUE, 1L << 62)).isEmpty();
		assertThat(Storage.align(MemorySegment.ofArray(new byte[64]), 8, 8)).isEmpty();
		assertThatIllegalArgumentException().isThrownBy(() -> Storage.align(space, 1, 12)).withMessageContaining("12");
	}

	@Test
	void theOperationsConstructAndDestroyJustTheirRange() {
		try (Slots<String> slots = Slots.allocate(6, this.allocator)) {
			assertThat(Storage.copy(List.of("x", "y"), slots, 0)).isEqualTo(2);
			assertThat(Storage.move(slots, 0, 2, slots, 4)).isEqualTo(6);
			Storage.fill(slots, 1, 2, "f");
			Storage.constructDefault(slots, 3, 1);
			Storage.destroy(slots, 2, 1);
			assertThatIllegalStateException().isThrownBy(() -> Storage.destroy(slots, 1, 3));
			assertThatIllegalStateException().isThrownBy(() -> Storage.fill(slots, 2, 2, "z"));
			assertThatIllegalArgumentException().isThrownBy(() -> Storage.move(slots, 3, 2, slots, 2));
			assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> Storage.fill(slots, 0, 7, "z"));
			assertThat(contents(slots)).containsExactly("-", "f", "-", "", "x", "y");
		}
	}

	@Test
	void aFailureAtAnyAllocationRollsBackAndLeavesTheSourceWhole() {
		List<BiConsumer<Slots<String>, Slots<String>>> operations = List.of(
				(_, target) -> Storage.copy(TEXTS, target, 0),
				(_, target) -> Storage.fill(target, 0, 3, TEXTS.getFirst()),
				(source, target) -> Storage.move(source, 0, 3, target, 0));
		for (var operation : operations) {
			int failures = 0;
			for (int nth = 1; nth == failures + 1; nth++) {
				this.resource.failAllocation(0);
				try (Slots<String> source = Slots.allocate(3, this.allocator);
						Slots<String> target = Slots.allocate(3, this.allocator)) {
					Storage.copy(TEXTS, source, 0);
					this.resource.failAllocation(nth);
					if (catchThrowable(() -> operation.accept(source, target)) instanceof AllocationException) {
						failures++;
						assertThat(contents(target)).containsOnly("-");
						assertThat(contents(source)).isEqualTo(TEXTS);
					}
					else {
						assertThat(contents(target)).doesNotContain("-");
					}
				}
			}
			assertThat(failures).isGreaterThan(1);
		}
	}

	@Test
	void anAdaptedAllocatorGetsItsBlocksBackAndDecidesEquality() {
		ResourceAdaptor adaptor = ResourceAdaptor.of(this.allocator);
		try (var pool = new UnsynchronizedPoolResource(adaptor)) {
			assertThat(pool.allocate(100, 64).address() % 64).isZero();
			assertThat(this.resource.outstandingBlocks()).isEqualTo(1);
		}
		assertThat(adaptor.isEqual(ResourceAdaptor.of(this.resource))).isTrue();
		assertThat(adaptor.isEqual(ResourceAdaptor.of(DefaultAllocator.of()))).isFalse();
	}

	@Test
	void anAdaptedJdkAllocatorRunsOutCleanlyAndEndsWithItsArena() {
		Slots<String> text;
		try (Arena arena = Arena.ofConfined()) {
			ResourceAdaptor small = ResourceAdaptor.of(SegmentAllocator.slicingAllocator(arena.allocate(32, 16)));
			assertThat(small.allocate(0).address()).isNotEqualTo(small.allocate(0).address());
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> small.allocate(64));
			assertThat(ResourceAdaptor.of(arena).isEqual(ResourceAdaptor.of(arena))).isTrue();
			text = PolymorphicAllocator.of(ResourceAdaptor.of(arena)).newObject(STRING, TEXTS.getFirst());
			assertThat(text.get(0)).isEqualTo(TEXTS.getFirst());
		}
		assertThatIllegalStateException().isThrownBy(() -> text.get(0));
	}

}
