package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.FlatRecords;
import dev.requestarena.container.PmrVector;
import dev.requestarena.handle.UniqueArray;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/**
 * Sizes that are no round number, and upstreams that give more or less than was asked.
 */
class OddSizesTest {

	@ParameterizedTest
	@ValueSource(longs = { 4097, 65_537, 1_000_003, 9_000_001 })
	void anArenaAsLargeAsItsPoolUsesThePoolsWholePages(long size) {
		try (ChunkPool pool = new ChunkPool(size)) {
			for (MemoryResource upstream : List.of(pool, pool.newReservation(), new LimitedResource(size, pool),
					new ForwardingResource(pool))) {
				try (var arena = new MonotonicBufferResource(size, upstream)) {
					assertThat(arena.allocate(1).byteSize()).isOne();
					assertThat(arena.statistics().refusals()).isZero();
				}
			}
			try (var arena = new MonotonicBufferResource(size, pool)) {
				assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> {
					while (true) {
						arena.allocate(64);
					}
				});
				assertThat(arena.statistics().usedBytes()).isEqualTo(size & -PageResource.PAGE);
			}
		}
	}

	@Test
	void aBlockLargerThanWasAskedChangesNoSizeAndGoesBackAsItCame() {
		try (TestResource memory = new TestResource()) {
			var allocator = PolymorphicAllocator.of(resized(memory, 64));
			try (var array = UniqueArray.allocate(LONG, 3, allocator);
					var vector = new PmrVector<>(STRING, allocator);
					var flat = new FlatRecords(1, allocator)) {
				vector.add("x".repeat(100_000));
				assertThat(vector.removeFirst()).hasSize(100_000);
				flat.growTo(20_000);
				assertThat(array).containsExactly(0L, 0L, 0L);
			}
		}
	}

	@Test
	void aBlockSmallerThanWasAskedIsRefusedByName() {
		try (TestResource memory = new TestResource()) {
			assertThatIllegalStateException()
				.isThrownBy(() -> UniqueArray.allocate(LONG, 3, PolymorphicAllocator.of(resized(memory, -8))))
				.withMessageContaining("when asked for 24 bytes");
		}
	}

	@Test
	void blocksOfAnySizeCountAgainstTheTotalAndLeaveNothingBehind() {
		try (ChunkPool pool = new ChunkPool(1 << 20)) {
			MemoryResource blocks = pool.newBlockResource();
			pool.deallocate(pool.allocate(1 << 20));
			List<MemorySegment> taken = new ArrayList<>(List.of(blocks.allocate(0), blocks.allocate(500_000)));
			assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> {
				while (true) {
					taken.add(blocks.allocate(100));
				}
			});
			assertThat(taken).hasSizeGreaterThan(4000).allMatch((block) -> Blocks.isFilledWith(block, 0));
			assertThat(pool.upstreamStatistics().peakHeldBytes()).isEqualTo(1 << 20);
			pool.close();
			taken.forEach(blocks::deallocate);
			blocks.deallocate(blocks.allocate(100_000));
			assertThat(blocks.statistics().heldBytes()).isZero();
			assertThat(pool.upstreamStatistics().heldBytes()).isZero();
		}
	}

	private static MemoryResource resized(MemoryResource upstream, long change) {
		return new MemoryResource() {

			@Override
			protected MemorySegment doAllocate(long bytes, long alignment) {
				return upstream.allocate(bytes + change, alignment);
			}

			@Override
			protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
				upstream.deallocate(block, bytes + change, alignment);
			}

		};
	}

}
