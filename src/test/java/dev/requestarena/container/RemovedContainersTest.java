package dev.requestarena.container;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** A nested container that a method removes and returns is a value on the heap. */
class RemovedContainersTest {

	private static final ElementType<PmrVector<Long>> ROW = PmrVector.elementType(LONG);

	@AutoClose
	private final MonotonicBufferResource arena = new MonotonicBufferResource(
			new LimitedResource(1 << 20, MemoryResources.newDeleteResource()));

	private final Allocator<Byte> limited = PolymorphicAllocator.of(this.arena);

	@Test
	void puttingALargeRowInALoopTakesNoMoreMemory() {
		var map = new PmrHashMap<>(STRING, ROW, this.limited);
		var row = new PmrVector<>(LONG, this.limited);
		row.resize(10_000, 1L);
		map.put("k", row);
		map.put("k", row);
		long used = this.arena.statistics().usedBytes();
		for (int round = 0; round < 500; round++) {
			assertThat(map.put("k", row).size()).isEqualTo(10_000);
		}
		assertThat(this.arena.statistics().usedBytes()).isEqualTo(used);
	}

	@Test
	void reversingRowsStaysWithinTheLimit() {
		var rows = new PmrVector<>(ROW, this.limited);
		LongStream.range(0, 10).forEach((row) -> rows.emplace().resize(10_000, row));
		for (int round = 0; round < 101; round++) {
			Collections.reverse(rows);
		}
		assertThat(rows.stream().map(List::getLast)).containsExactly(9L, 8L, 7L, 6L, 5L, 4L, 3L, 2L, 1L, 0L);
	}

	@Test
	void aRowThatFillsMostOfTheLimitCanBeRemovedAndOutlivesTheArenaEvenIfItGrew() {
		var map = new PmrHashMap<>(STRING, ROW, this.limited);
		map.getOrCreate("k").resize(80_000, 1L);
		long used = this.arena.statistics().usedBytes();
		PmrVector<Long> removed = map.remove("k");
		assertThat(this.arena.statistics().usedBytes()).isEqualTo(used);
		removed.resize(100_000, 2L);
		assertThat(this.arena.statistics().usedBytes()).isGreaterThan(used + 100_000);
		this.arena.close();
		removed.resize(200_000, 3L);
		assertThat(removed.longStream().sum()).isEqualTo(80_000 + 2 * 20_000 + 3 * 100_000);
	}

	@Test
	void anIgnoredResultAndAFailedPutLeakNothing() {
		try (var memory = new TestResource();
				var map = new PmrHashMap<>(STRING, ROW, PolymorphicAllocator.of(memory))) {
			var row = new PmrVector<>(LONG, this.limited);
			row.resize(50_000, 1L);
			map.put("k", row);
			memory.failAllocation(1);
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> map.put("k", row));
			assertThat(map.get("k").size()).isEqualTo(50_000);
			map.put("k", row);
			map.remove("k");
			map.close();
			assertThat(memory.outstandingBlocks()).isZero();
		}
	}

	@Test
	void closingAResultGivesBackWhatItsGrowthWasCharged() {
		try (var memory = new TestResource(); var rows = new PmrVector<>(ROW, PolymorphicAllocator.of(memory))) {
			rows.emplace();
			long blocks = memory.outstandingBlocks();
			try (PmrVector<Long> removed = rows.removeFirst()) {
				removed.resize(50_000, 1L);
				assertThat(memory.outstandingBlocks()).isGreaterThan(blocks);
			}
			assertThat(memory.outstandingBlocks()).isEqualTo(blocks);
		}
	}

}
