package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class ConfineTest {

	private final SynchronizedPoolResource pool = new SynchronizedPoolResource(MemoryResources.newDeleteResource());

	private final MonotonicBufferResource arena = new MonotonicBufferResource(new LimitedResource(1 << 24, this.pool));

	@AfterEach
	void allGoesBack() {
		this.arena.close();
		assertThat(this.pool.statistics().usedBytes()).isZero();
		elsewhere(this.pool::close).join();
	}

	private static CompletableFuture<Void> elsewhere(Runnable work) {
		return CompletableFuture.runAsync(work, (task) -> Thread.ofPlatform().start(task));
	}

	private static boolean isOpen(MemorySegment block) {
		return block.isAccessibleBy(new Thread(() -> {
		}));
	}

	@Test
	void blocksOverAPoolAreOpenUntilItIsCalledAndAfterShare() {
		MemorySegment before = this.arena.allocate(8);
		this.arena.confine();
		assertThat(List.of(this.arena.allocate(8), this.arena.allocate(9000), this.arena.allocate(2 << 20)))
			.noneMatch(ConfineTest::isOpen);
		assertThatException().isThrownBy(elsewhere(() -> this.arena.allocate(8))::join)
			.withCauseInstanceOf(WrongThreadException.class);
		this.arena.share();
		assertThat(List.of(before, this.arena.allocate(8), this.arena.allocate(90_000))).allMatch(ConfineTest::isOpen);
	}

	@Test
	void itLastsBeyondARelease() {
		this.arena.confine();
		MemorySegment block = this.arena.allocate(8);
		this.arena.release();
		assertThatIllegalStateException().isThrownBy(() -> block.fill((byte) 1));
		assertThat(isOpen(this.arena.allocate(8))).isFalse();
	}

	@Test
	void anotherThreadCannotReleaseThePoolUnderIt() {
		MemorySegment other = this.pool.allocate(8);
		this.arena.confine();
		MemorySegment block = this.arena.allocateFrom("kept");
		assertThatException().isThrownBy(elsewhere(this.pool::release)::join)
			.withCauseInstanceOf(WrongThreadException.class);
		assertThat(block.getString(0)).isEqualTo("kept");
		assertThat(other.scope().isAlive()).isTrue();
		this.pool.deallocate(other);
	}

	@Test
	void itsOwnThreadsReleaseOfThePoolEndsItsBlocks() {
		this.arena.confine();
		MemorySegment block = this.arena.allocate(8);
		this.pool.release();
		assertThatIllegalStateException().isThrownBy(() -> block.fill((byte) 1));
		assertThatIllegalStateException().isThrownBy(() -> this.arena.allocate(8)).withMessageContaining("released");
	}

	@Test
	void aDeadThreadDoesNotHoldThePool() throws InterruptedException {
		Thread.ofPlatform().start(() -> {
			this.arena.confine();
			this.arena.allocate(8);
		}).join();
		assertThat(this.pool.statistics().usedBytes()).isPositive();
		this.pool.release();
		assertThat(this.pool.statistics().heldBytes()).isZero();
	}

	@Test
	void memoryThatCanEndWithoutAskingStaysOpenAndEndsItsBlocks() {
		try (var under = new MonotonicBufferResource(this.pool);
				var middle = new SynchronizedPoolResource(under);
				var top = new MonotonicBufferResource(middle)) {
			top.confine();
			MemorySegment block = top.allocate(8);
			assertThat(isOpen(block)).isTrue();
			elsewhere(under::release).join();
			assertThatIllegalStateException().isThrownBy(() -> block.fill((byte) 1));
		}
	}

	@Test
	void aContainerWorksOverIt() {
		this.arena.confine();
		var numbers = new PmrVector<>(LONG, PolymorphicAllocator.of(this.arena));
		LongStream.range(0, 100_000).forEach(numbers::add);
		assertThat(numbers.stream().mapToLong(Long::longValue).sum()).isEqualTo(4_999_950_000L);
	}

}
