package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class MonotonicBufferResourceTest {

	private final LimitedResource upstream = new LimitedResource(Long.MAX_VALUE, MemoryResources.newDeleteResource());

	private final MonotonicBufferResource arena = new MonotonicBufferResource(1000, this.upstream);

	@AfterEach
	void nothingLeaks() {
		this.arena.close();
		assertThat(this.upstream.statistics().heldBytes()).isZero();
	}

	@Test
	void chunksStartAtTheInitialSizeAndDoubleUpToAMegabyte() {
		assertThat(this.upstream.statistics().allocations()).isZero();
		List<Long> chunks = new ArrayList<>();
		while (chunks.size() < 13) {
			long held = this.upstream.statistics().heldBytes();
			this.arena.allocate(500, 1);
			if (this.upstream.statistics().heldBytes() > held) {
				chunks.add(this.upstream.statistics().heldBytes() - held);
			}
		}
		assertThat(chunks).startsWith(1000L, 2000L, 4000L).endsWith(1_024_000L, 1L << 20, 1L << 20);
	}

	@Test
	void aLargeBlockGetsAChunkOfItsOwnAndTheCurrentOneGoesOn() {
		MemorySegment small = this.arena.allocate(16);
		this.arena.allocate(600_000);
		assertThat(this.arena.allocate(16).address()).isEqualTo(small.address() + 16);
		assertThat(this.arena.statistics()).isEqualTo(new ResourceStatistics(3, 0, 0, 600_032, 601_000, 601_000));
	}

	@Test
	void deallocationFreesNothing() {
		MemorySegment block = this.arena.allocate(16).fill((byte) 7);
		this.arena.deallocate(block);
		assertThat(this.arena.allocate(16).address()).isNotEqualTo(block.address());
		assertThat(Blocks.isFilledWith(block, 7)).isTrue();
	}

	@Test
	void releaseEndsTheBlocksRestoresTheChunkSizeAndCanBeRepeated() {
		MemorySegment block = this.arena.allocate(900);
		this.arena.allocate(900);
		this.arena.release();
		this.arena.release();
		Blocks.assertDead(block);
		assertThat(this.upstream.statistics().deallocations()).isEqualTo(2);
		this.arena.allocate(1).set(JAVA_BYTE, 0, (byte) 1);
		assertThat(this.upstream.statistics().heldBytes()).isEqualTo(1000);
		Blocks.assertDead(block);
	}

	@Test
	void aClosedArenaChargesNothing() {
		this.arena.allocate(8);
		this.arena.close();
		this.arena.release();
		assertThatIllegalStateException().isThrownBy(() -> this.arena.allocate(8)).withMessageContaining("closed");
		assertThat(this.upstream.statistics().allocations()).isEqualTo(1);
	}

	@Test
	void theBufferIsUsedFirstAndAgainAfterARelease() {
		try (Arena owner = Arena.ofConfined()) {
			MemorySegment buffer = owner.allocate(64, 16);
			try (var resource = new MonotonicBufferResource(buffer, this.upstream)) {
				MemorySegment block = resource.allocate(64).fill((byte) 9);
				assertThat(block.address()).isEqualTo(buffer.address());
				assertThat(this.upstream.statistics().allocations()).isZero();
				resource.allocate(1);
				assertThat(this.upstream.statistics().allocations()).isEqualTo(1);
				resource.release();
				Blocks.assertDead(block);
				assertThat(Blocks.isFilledWith(buffer, 9)).isTrue();
				MemorySegment again = resource.allocate(64);
				assertThat(again.address()).isEqualTo(buffer.address());
				assertThat(Blocks.isFilledWith(again, 0)).isTrue();
			}
		}
	}

	@Test
	void anEmptyBufferIsLegalButAnInitialSizeOfZeroIsNot() {
		try (var resource = new MonotonicBufferResource(MemorySegment.ofArray(new byte[0]), this.upstream)) {
			assertThat(resource.allocate(8).byteSize()).isEqualTo(8);
		}
		assertThatIllegalArgumentException().isThrownBy(() -> new MonotonicBufferResource(0))
			.withMessageEndingWith("is 0");
	}

	@Test
	void aBufferOnTheHeapOrReadOnlyIsRefused() {
		for (MemorySegment buffer : List.of(MemorySegment.ofArray(new long[4]),
				Arena.global().allocate(8).asReadOnly())) {
			assertThatIllegalArgumentException().isThrownBy(() -> new MonotonicBufferResource(buffer))
				.withMessageContaining("writable native");
		}
	}

	@Test
	void anotherThreadCannotUseAllocateOrReleaseAConfinedArena() {
		MemorySegment block = this.arena.allocate(8);
		for (Runnable use : List.<Runnable>of(() -> block.fill((byte) 1), () -> this.arena.allocate(8),
				this.arena::release, this.arena::share, this.arena::endConfinedBlocks)) {
			assertThatExceptionOfType(WrongThreadException.class)
				.isThrownBy(() -> Blocks.onOtherThread(Executors.callable(use)));
		}
		assertThat(Blocks.isFilledWith(block, 0)).isTrue();
	}

	@Test
	void anArenaWhoseThreadHasEndedCanBeReleased() throws Throwable {
		MemorySegment block = Blocks.onOtherThread(() -> new MonotonicBufferResource(16, this.arena).allocate(8));
		this.arena.release();
		assertThat(this.upstream.statistics().heldBytes()).isZero();
		assertThatExceptionOfType(WrongThreadException.class).isThrownBy(() -> block.get(JAVA_BYTE, 0));
	}

	@Test
	void sharingLateOpensLaterBlocksAndLetsAnotherThreadRelease() throws Throwable {
		MemorySegment early = this.arena.allocate(8);
		this.arena.share();
		MemorySegment late = this.arena.allocate(8);
		Blocks.onOtherThread(() -> late.fill((byte) 3));
		assertThat(Blocks.isFilledWith(early, 0)).isTrue();
		this.arena.endConfinedBlocks();
		Blocks.assertDead(early);
		assertThat(Blocks.isFilledWith(late, 3)).isTrue();
		assertThat(this.upstream.statistics().allocations()).isEqualTo(1);
		Blocks.onOtherThread(Executors.callable(this.arena::release));
		Blocks.assertDead(late);
	}

	@Test
	void threadsThatShareAnArenaGetSeparateBlocks() throws Exception {
		this.arena.share();
		Blocks.inParallel(4, (thread) -> {
			List<MemorySegment> blocks = IntStream.range(0, 20_000)
				.mapToObj((i) -> this.arena.allocate(24).fill(thread.byteValue()))
				.toList();
			assertThat(blocks).allMatch((block) -> Blocks.isFilledWith(block, thread));
		});
		assertThat(this.arena.statistics().allocations()).isEqualTo(80_000);
	}

	@Test
	void theHookRunsBeforeEachAllocationThatFindsTheArenaEmpty() throws Throwable {
		AtomicInteger runs = new AtomicInteger();
		this.arena.beforeFirstAllocation(() -> {
			if (runs.incrementAndGet() == 1) {
				throw new AllocationException("not yet");
			}
			this.arena.share();
		});
		assertThatThrownBy(() -> this.arena.allocate(8)).hasMessage("not yet");
		MemorySegment block = this.arena.allocate(8);
		this.arena.allocate(5000);
		assertThat(runs).hasValue(2);
		assertThat(Blocks.onOtherThread(() -> Blocks.isFilledWith(block, 0))).isTrue();
		assertThatIllegalStateException().isThrownBy(() -> this.arena.beforeFirstAllocation(runs::incrementAndGet));
		this.arena.release();
		this.arena.allocate(8);
		assertThat(runs).hasValue(3);
	}

	@Test
	void anUpstreamThatBreaksItsContractIsNamed() {
		MemoryResource stingy = new ForwardingResource(this.arena) {
			@Override
			protected MemorySegment doAllocate(long bytes, long alignment) {
				return super.doAllocate(bytes / 2, alignment);
			}
		};
		assertThatIllegalStateException().isThrownBy(() -> new MonotonicBufferResource(64, stingy).allocate(8))
			.withMessageContaining("when asked for 64 bytes");
	}

}
