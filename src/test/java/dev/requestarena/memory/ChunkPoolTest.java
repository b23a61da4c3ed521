package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

class ChunkPoolTest {

	private static final long KB = 1024;

	private static final long MB = 1024 * KB;

	private final ChunkPool pool = new ChunkPool(4 * MB);

	@AfterEach
	void closingFreesEverything() {
		this.pool.close();
		assertThat(this.pool.upstreamStatistics().heldBytes()).isZero();
		assertThat(this.pool.upstreamStatistics().peakHeldBytes()).isLessThanOrEqualTo(4 * MB);
	}

	@Test
	void aReturnedChunkIsWipedAndReused() {
		MemorySegment chunk = this.pool.allocate(16 * KB).fill((byte) 1);
		this.pool.deallocate(chunk);
		MemorySegment again = this.pool.allocate(16 * KB - 1);
		assertThat(again.address()).isEqualTo(chunk.address());
		assertThat(Blocks.isFilledWith(again, 0)).isTrue();
		assertThat(this.pool.poolStatistics()).isEqualTo(new ChunkPoolStatistics(16 * KB, 0, 0,
				List.of(new ChunkPoolStatistics.SizeClass(16 * KB, 1, 0, 1, 1))));
		this.pool.deallocate(again);
	}

	@Test
	void aFullPoolRefusesAndChangesOnlyItsCountOfRefusals() {
		MemorySegment held = this.pool.allocate(3 * MB);
		this.pool.deallocate(this.pool.allocate(64 * KB));
		ChunkPoolStatistics before = this.pool.poolStatistics();
		ResourceStatistics upstreamBefore = this.pool.upstreamStatistics();
		assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> this.pool.allocate(2 * MB))
			.extracting(LimitException::requestedBytes, LimitException::usedBytes, LimitException::limitBytes)
			.containsExactly(2 * MB, 3 * MB, 4 * MB);
		assertThat(this.pool.poolStatistics()).isEqualTo(before);
		assertThat(this.pool.upstreamStatistics()).isEqualTo(upstreamBefore);
		assertThat(this.pool.statistics().refusals()).isEqualTo(1);
		this.pool.deallocate(held);
	}

	@Test
	void idleChunksOfOneSizeNeverCauseARefusalForAnother() {
		IntStream.range(0, 64).mapToObj((i) -> this.pool.allocate(64 * KB)).toList().forEach(this.pool::deallocate);
		assertThat(this.pool.poolStatistics().idleBytes()).isEqualTo(4 * MB);
		this.pool.deallocate(this.pool.allocate(4 * MB));
	}

	@Test
	void aChunkIsFreedOnlyOnceItHasBeenIdleForTheTimeout() {
		this.pool.deallocate(this.pool.allocate(16 * KB));
		this.pool.deallocate(this.pool.allocate(MB));
		assertThat(this.pool.trimIdleFor(Duration.ofHours(1))).isZero();
		MemorySegment busy = this.pool.allocate(MB);
		await().until(() -> this.pool.trimIdleFor(Duration.ofMillis(1)) == 16 * KB);
		this.pool.deallocate(busy);
		assertThat(this.pool.trimIdleFor(Duration.ofMillis(1))).as("a chunk that was used starts afresh").isZero();
		assertThat(this.pool.trim()).isEqualTo(MB);
	}

	@Test
	void aBlockTooLargeToPoolGoesStraightBack() {
		try (ChunkPool large = new ChunkPool(64 * MB)) {
			MemorySegment block = large.allocate(9 * MB);
			assertThat(large.poolStatistics()).isEqualTo(new ChunkPoolStatistics(9 * MB, 0, 0, List.of()));
			large.deallocate(block);
			assertThat(large.upstreamStatistics().heldBytes()).isZero();
		}
	}

	@Test
	void aChunkInUseOutlivesThePoolsClose() {
		MemorySegment chunk = this.pool.allocate(16 * KB);
		this.pool.close();
		assertThatIllegalStateException().isThrownBy(() -> this.pool.allocate(16 * KB));
		assertThat(this.pool.newReservation().tryReserve(1)).isFalse();
		this.pool.deallocate(chunk.fill((byte) 1));
		assertThat(this.pool.upstreamStatistics().heldBytes()).isZero();
	}

	@Test
	void aFailureOfTheSystemLeavesNothingCharged() {
		try (ChunkPool starved = new ChunkPool(MB, new LimitedResource(64 * KB, PageResource.create()))) {
			ChunkReservation reservation = starved.newReservation();
			assertThat(reservation.tryReserve(MB)).isTrue();
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> reservation.allocate(128 * KB));
			assertThat(starved.poolStatistics()).isEqualTo(new ChunkPoolStatistics(0, 0, MB, List.of()));
		}
	}

	@Test
	void reservedMemoryIsKeptFromOthersUntilItIsSpentOrCancelled() {
		this.pool.deallocate(this.pool.allocate(4 * MB));
		ChunkReservation reservation = this.pool.newReservation();
		assertThat(reservation.tryReserve(3 * MB)).isTrue();
		assertThat(this.pool.poolStatistics().idleBytes()).as("nothing is freed in advance").isEqualTo(4 * MB);
		assertThat(this.pool.newReservation().tryReserve(2 * MB)).isFalse();
		MemorySegment others = this.pool.allocate(MB);
		assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> this.pool.allocate(1));
		MemorySegment mine = reservation.allocate(2 * MB);
		assertThat(reservation.remainingBytes()).isEqualTo(MB);
		assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> reservation.allocate(2 * MB));
		reservation.cancel();
		reservation.cancel();
		this.pool.deallocate(this.pool.allocate(MB));
		this.pool.deallocate(others);
		reservation.deallocate(mine);
		assertThat(this.pool.poolStatistics().reservedBytes()).isZero();
	}

	@Test
	void anArenaCanUseItsWholeReservationWhenThePoolHasNothingElse() {
		MemorySegment others = this.pool.allocate(2 * MB);
		ChunkReservation reservation = this.pool.newReservation();
		assertThat(reservation.tryReserve(2 * MB)).isTrue();
		try (var arena = new MonotonicBufferResource(20 * KB, new LimitedResource(64 * MB, reservation))) {
			assertThatExceptionOfType(PoolFullException.class).isThrownBy(() -> {
				while (true) {
					arena.allocate(64);
				}
			});
			assertThat(arena.statistics().usedBytes()).isEqualTo(2 * MB);
		}
		this.pool.deallocate(others);
	}

	@Test
	void threadsThatRunOneAfterAnotherShareOneChunk() throws InterruptedException {
		for (int i = 0; i < 200; i++) {
			Thread.ofVirtual().start(() -> this.pool.deallocate(this.pool.allocate(16 * KB))).join();
		}
		assertThat(this.pool.upstreamStatistics().peakHeldBytes()).isEqualTo(16 * KB);
	}

	@Test
	void competingArenasSeeOnlyZerosAndTheirOwnBytes() throws Exception {
		Blocks.inParallel(6, (thread) -> {
			Random random = new Random(thread);
			for (int request = 0; request < 300; request++) {
				ChunkReservation reservation = this.pool.newReservation();
				reservation.tryReserve(random.nextBoolean() ? random.nextLong(MB) : 0);
				try (var arena = new MonotonicBufferResource(16 * KB, new LimitedResource(2 * MB, reservation))) {
					fillAndCheck(arena, random, thread + 1);
				}
				reservation.cancel();
				if (random.nextInt(50) == 0) {
					this.pool.trim();
				}
			}
		});
		assertThat(this.pool.poolStatistics().inUseBytes()).isZero();
		assertThat(this.pool.poolStatistics().reservedBytes()).isZero();
		assertThat(this.pool.statistics().allocations()).isEqualTo(this.pool.statistics().deallocations());
	}

	private static void fillAndCheck(MemoryResource arena, Random random, int marker) {
		List<MemorySegment> blocks = new ArrayList<>();
		try {
			for (int i = random.nextInt(60); i > 0; i--) {
				MemorySegment block = arena.allocate(random.nextLong(1L << random.nextInt(4, 20)), 8);
				assertThat(Blocks.isFilledWith(block, 0)).isTrue();
				blocks.add(block.fill((byte) marker));
			}
		}
		catch (LimitException ex) {
			assertThat(ex.usedBytes() + ex.requestedBytes()).isGreaterThan(ex.limitBytes());
		}
		assertThat(blocks).allMatch((block) -> Blocks.isFilledWith(block, marker));
	}

}
