package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.Random;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

class LimitedResourceTest {

	private final TestResource upstream = new TestResource();

	private final LimitedResource limited = new LimitedResource(100, this.upstream);

	@AfterEach
	void nothingLeaks() {
		this.upstream.close();
	}

	@Test
	void aRefusalCarriesItsNumbersAndIsNotCharged() {
		MemorySegment block = this.limited.allocate(60);
		assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> this.limited.allocate(41))
			.extracting(LimitException::requestedBytes, LimitException::usedBytes, LimitException::limitBytes)
			.containsExactly(41L, 60L, 100L);
		assertThat(this.limited.statistics()).isEqualTo(new ResourceStatistics(1, 0, 1, 60, 60, 60));
		this.limited.deallocate(this.limited.allocate(40));
		this.limited.deallocate(block);
		assertThat(this.limited.statistics()).isEqualTo(new ResourceStatistics(2, 2, 1, 0, 0, 100));
	}

	@Test
	void theUpstreamsFailureReachesTheCallerAndIsNotCharged() {
		this.upstream.failAllocation(1);
		assertThatThrownBy(() -> this.limited.allocate(100)).isExactlyInstanceOf(AllocationException.class);
		assertThat(this.limited.statistics()).isEqualTo(new ResourceStatistics(0, 0, 1, 0, 0, 0));
		this.limited.deallocate(this.limited.allocate(100));
	}

	@Test
	void aLoweredLimitRefusesOnlyLaterAllocations() {
		MemorySegment block = this.limited.allocate(60);
		this.limited.setLimitBytes(10);
		assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> this.limited.allocate(1));
		assertThatIllegalArgumentException().isThrownBy(() -> this.limited.setLimitBytes(-7))
			.withMessageContaining("-7");
		this.limited.deallocate(block.fill((byte) 1));
	}

	@Test
	void aDoomedAllocationNeverFailsAnInnocentOne() throws Exception {
		LimitedResource shared = new LimitedResource(100, MemoryResources.newDeleteResource());
		Blocks.inParallel(2, (thread) -> {
			for (int i = 0; i < 20_000; i++) {
				if (thread == 0) {
					shared.deallocate(shared.allocate(100));
				}
				else {
					assertThat(catchThrowable(() -> shared.allocate(101))).isInstanceOf(OverLimitException.class);
				}
			}
		});
		assertThat(shared.statistics()).isEqualTo(new ResourceStatistics(20_000, 20_000, 20_000, 0, 0, 100));
	}

	@ParameterizedTest
	@ValueSource(longs = { 10_000, 16_385, 100_000, 1_100_000, 5_000_000, 64 << 20 })
	void anArenaOfSmallBlocksCanUseAlmostAllOfItsLimit(long limit) {
		try (ChunkPool pool = new ChunkPool(128 << 20);
				var arena = new MonotonicBufferResource(16_384, new LimitedResource(limit, pool.newReservation()))) {
			Random random = new Random(limit);
			assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> {
				while (true) {
					arena.allocate(16L * random.nextInt(1, 17));
				}
			});
			assertThat(arena.statistics().usedBytes()).isGreaterThan(limit * 97 / 100);
			assertThat(arena.statistics().heldBytes()).isLessThanOrEqualTo(limit);
		}
	}

}
