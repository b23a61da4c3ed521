package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

class SlotsTest {

	@AutoClose
	private final TestResource resource = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

	@Test
	void aSlotHoldsAnElementFromConstructionToDestruction() {
		this.resource.scribble(true);
		try (Slots<String> slots = Slots.allocate(129, this.allocator.rebind(ElementTypes.STRING))) {
			for (long index : new long[] { 0, 63, 64, 128 }) {
				assertThatIllegalStateException().isThrownBy(() -> slots.get(index));
				slots.construct(index, "a string too long for its slot");
				assertThatIllegalStateException().isThrownBy(() -> slots.construct(index, "again"));
				slots.destroy(index);
				assertThatIllegalStateException().isThrownBy(() -> slots.destroy(index));
				slots.constructDefault(index);
				assertThat(slots.get(index)).isEmpty();
			}
			assertThat(slots.isConstructed(127)).isFalse();
			assertThatIndexOutOfBoundsException().isThrownBy(() -> slots.get(129));
		}
	}

	@Test
	void slotsOverExistingMemoryReadAndWriteItsBytes() {
		int[] numbers = { 1, 2, 3 };
		try (Slots<Integer> slots = Slots.over(MemorySegment.ofArray(numbers),
				this.allocator.rebind(ElementTypes.INT))) {
			slots.set(0, slots.get(2));
		}
		assertThat(numbers).containsExactly(3, 2, 3);
		assertThatIllegalArgumentException()
			.isThrownBy(() -> Slots.over(MemorySegment.ofArray(numbers), this.allocator.rebind(ElementTypes.LONG)));
	}

	@Test
	void noSlotsStillCloseCleanly() {
		Slots<String> slots = Slots.allocate(0, this.allocator.rebind(ElementTypes.STRING));
		assertThat(slots.count()).isZero();
		slots.close();
		assertThat(this.resource.outstandingBlocks()).isZero();
	}

}
