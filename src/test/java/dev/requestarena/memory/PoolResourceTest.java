package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

@ParameterizedClass
@ValueSource(booleans = { false, true })
class PoolResourceTest {

	private final TestResource upstream = new TestResource();

	private final boolean synchronize;

	PoolResourceTest(boolean synchronize) {
		this.synchronize = synchronize;
	}

	@AfterEach
	void nothingLeaks() {
		this.upstream.close();
	}

	private PoolResource pool(long maxBlocks, long largestBlock) {
		PoolOptions options = new PoolOptions(maxBlocks, largestBlock);
		return this.synchronize ? new SynchronizedPoolResource(options, this.upstream)
				: new UnsynchronizedPoolResource(options, this.upstream);
	}

	@Test
	void aDeallocatedBlockIsReusedAsZeros() {
		this.upstream.scribble(true);
		try (PoolResource pool = pool(0, 0)) {
			MemorySegment block = pool.allocate(40);
			assertThat(Blocks.isFilledWith(block, 0)).isTrue();
			pool.deallocate(block.fill((byte) 1));
			MemorySegment again = pool.allocate(48);
			assertThat(again.address()).isEqualTo(block.address());
			assertThat(Blocks.isFilledWith(again, 0)).isTrue();
		}
	}

	@Test
	void zeroAndAbsurdOptionsBecomeTheMaximumAndSizesRoundUp() {
		assertThat(pool(0, 0).options()).isEqualTo(new PoolOptions(65_536, 1 << 20));
		assertThat(pool(Long.MAX_VALUE, Long.MAX_VALUE).options()).isEqualTo(new PoolOptions(65_536, 1 << 20));
		assertThat(pool(3, 100).options()).isEqualTo(new PoolOptions(3, 112));
		assertThatIllegalArgumentException().isThrownBy(() -> pool(-1, 0)).withMessageContaining("-1");
		assertThatIllegalArgumentException().isThrownBy(() -> pool(0, -2)).withMessageContaining("-2");
	}

	@Test
	void maxBlocksPerChunkAppliesFromTheFirstChunk() {
		try (PoolResource pool = pool(3, 0)) {
			IntStream.range(0, 9).forEach((i) -> pool.allocate(16));
			assertThat(this.upstream.leaks()).extracting(TestResource.Leak::bytes).containsExactly(48L, 48L, 48L);
		}
	}

	@Test
	void chunksGrowGeometrically() {
		try (PoolResource pool = pool(0, 0)) {
			IntStream.range(0, 7).forEach((i) -> pool.allocate(1024));
			assertThat(this.upstream.leaks()).extracting(TestResource.Leak::bytes).containsExactly(1024L, 2048L, 4096L);
		}
	}

	@Test
	void aLargeBlockComesFromUpstreamAndGoesBackWithoutEndingOthers() {
		try (PoolResource pool = pool(0, 64)) {
			MemorySegment small = pool.allocate(64).fill((byte) 2);
			MemorySegment large = pool.allocate(65);
			assertThat(this.upstream.leaks().getLast().bytes()).isEqualTo(65);
			pool.deallocate(large);
			assertThat(this.upstream.outstandingBlocks()).isEqualTo(1);
			assertThat(Blocks.isFilledWith(small, 2)).isTrue();
		}
	}

	@Test
	void releaseTakesBackLiveBlocksAndIgnoresThemLater() {
		try (PoolResource pool = pool(0, 64)) {
			List<MemorySegment> blocks = List.of(pool.allocate(32), pool.allocate(5000));
			pool.release();
			pool.release();
			assertThat(this.upstream.outstandingBlocks()).isZero();
			MemorySegment fresh = pool.allocate(32).fill((byte) 4);
			blocks.forEach(Blocks::assertDead);
			blocks.forEach(pool::deallocate);
			assertThat(pool.allocate(32).address()).isNotEqualTo(fresh.address());
			assertThat(Blocks.isFilledWith(fresh, 4)).isTrue();
			assertThat(pool.statistics().usedBytes()).isEqualTo(64);
		}
	}

	@Test
	void aClosedPoolRefusesAllocations() {
		PoolResource pool = pool(0, 64);
		pool.allocate(8);
		pool.close();
		assertThatIllegalStateException().isThrownBy(() -> pool.allocate(8));
		assertThatIllegalStateException().isThrownBy(() -> pool.allocate(800));
	}

	@Test
	void aForeignBlockOrAWrongSizeIsRefused() {
		try (PoolResource pool = pool(0, 64); PoolResource other = pool(0, 64)) {
			MemorySegment block = pool.allocate(32);
			assertThatIllegalArgumentException().isThrownBy(() -> pool.deallocate(other.allocate(32)));
			assertThatIllegalArgumentException().isThrownBy(() -> pool.deallocate(other.allocate(500)));
			assertThatIllegalArgumentException().isThrownBy(() -> pool.deallocate(block, 64, 16));
		}
	}

	@Test
	void aWriteAfterDeallocationCannotLeadOutsideThePool() {
		try (PoolResource pool = pool(0, 0)) {
			MemorySegment block = pool.allocate(32);
			pool.deallocate(block);
			block.fill((byte) 0x41);
			pool.allocate(32);
			assertThatExceptionOfType(IndexOutOfBoundsException.class).isThrownBy(() -> pool.allocate(32));
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 15, 16, 63, 64, 300 })
	void eachBlockIsFoundAmongAnyNumberOfChunks(int chunks) {
		try (PoolResource pool = pool(2, 0)) {
			List<MemorySegment> blocks = IntStream.range(0, 2 * chunks).mapToObj((i) -> pool.allocate(64)).toList();
			blocks.forEach(pool::deallocate);
			assertThat(IntStream.range(0, 2 * chunks).mapToObj((i) -> pool.allocate(64)))
				.containsExactlyInAnyOrderElementsOf(blocks);
		}
	}

	@Test
	void blocksThatOtherThreadsFreeAreReused() throws Throwable {
		try (PoolResource pool = pool(0, 0)) {
			for (int round = 0; round < 50; round++) {
				List<MemorySegment> blocks = IntStream.range(0, 100).mapToObj((i) -> pool.allocate(64)).toList();
				Blocks.onOtherThread(Executors.callable(() -> blocks.forEach(pool::deallocate)));
			}
			assertThat(pool.statistics().heldBytes()).isLessThan(2 * 100 * 64);
			assertThat(pool.statistics().usedBytes()).isZero();
		}
	}

	@Test
	void blocksThatOtherThreadsFreeOneByOneDoNotPileUp() throws Throwable {
		try (PoolResource pool = pool(0, 0)) {
			for (int round = 0; round < 5000; round++) {
				MemorySegment block = pool.allocate(64);
				Blocks.onOtherThread(Executors.callable(() -> pool.deallocate(block)));
			}
			assertThat(pool.statistics().heldBytes()).isLessThan(3L * Stripe.COUNT * 32 * 64);
		}
	}

	@Test
	void everyByteUnderALimitCanBeUsedWhicheverThreadTookTheChunk() throws Throwable {
		MemoryResource limited = new LimitedResource(64 * 40, this.upstream);
		try (PoolResource pool = this.synchronize ? new SynchronizedPoolResource(limited)
				: new UnsynchronizedPoolResource(limited)) {
			for (int i = 0; i < 40; i++) {
				Blocks.onOtherThread(() -> pool.allocate(64));
			}
			assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> pool.allocate(64));
			assertThat(pool.statistics().refusals()).isEqualTo(1);
		}
	}

}
