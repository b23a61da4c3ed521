package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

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
	void foreignBytesAreOnlyARecordsComponents() {
		record Boxes(Integer a, Float b) {
		}
		record Padded(Short small, Integer big) {
		}
		record Around(Padded padded, Pair<Integer, Boxes> pair) {
		}
		assertThat(over(Seg.class)).hasSize(5)
			.startsWith(new Seg(new P(1, 2), new P(3, 4)))
			.endsWith(new Seg(new P(17, 18), new P(19, 20)));
		assertThat(over(Boxes.class)).hasSize(10).startsWith(new Boxes(1, Float.intBitsToFloat(2)));
		assertThat(over(Around.class)).hasSize(4)
			.extracting((each) -> each.padded().big() + " " + each.pair().second().a())
			.containsExactly("1 4", "6 9", "11 14", "16 19");
		try (var slots = Slots.over(MemorySegment.ofArray(new int[] { -1, -1 }), allocatorOf(Padded.class))) {
			assertThat(slots.get(0)).isEqualTo(new Padded((short) -1, -1));
		}
	}

	private <T> Allocator<T> allocatorOf(Class<T> type) {
		return this.allocator.rebind(ElementTypes.of(type));
	}

	private <T> List<T> over(Class<T> type) {
		try (var slots = Slots.over(MemorySegment.ofArray(IntStream.rangeClosed(1, 20).toArray()), allocatorOf(type))) {
			return LongStream.range(0, slots.count()).mapToObj(slots::get).toList();
		}
	}

	@Test
	void aNullIsKeptInOwnedSlotsAndRefusedInBareOnes() {
		Allocator<Seg> segs = allocatorOf(Seg.class);
		Seg whole = new Seg(new P(1, 2), new P(3, 4));
		Seg half = new Seg(new P(5, 6), null);
		MemorySegment block = segs.allocate(3);
		try (var bare = Slots.over(block, segs); var owned = Slots.of(half, segs)) {
			assertThat(owned.get(0)).isEqualTo(half);
			assertThat(bare.count()).isEqualTo(3);
			bare.set(2, whole);
			assertThatNullPointerException().isThrownBy(() -> bare.set(2, half))
				.withMessageContainingAll("Seg.b", "Slots.allocate");
			assertThat(bare.get(2)).isEqualTo(whole);
		}
		segs.deallocate(block, 3);
	}

	@Test
	void noSlotsStillCloseCleanly() {
		Slots<String> slots = Slots.allocate(0, this.allocator.rebind(ElementTypes.STRING));
		assertThat(slots.count()).isZero();
		slots.close();
		assertThat(this.resource.outstandingBlocks()).isZero();
	}

	record P(int x, int y) {
	}

	record Seg(P a, P b) {
	}

}
