package dev.requestarena.web.internal.budget;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.Test;

import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.TestResource;
import dev.requestarena.memory.internal.reuse.ArenaInternals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class DeferredArenaTest {

	private final TestResource upstream = new TestResource();

	private final DeferredArena arena = new DeferredArena(4096, this.upstream);

	@Test
	void aScopeAsksForItsArenaOnlyWhenTheDefaultIsRead() {
		AtomicInteger asked = new AtomicInteger();
		try (var _ = ArenaInternals.get().scopedDefault(() -> {
			asked.incrementAndGet();
			return this.arena.get();
		})) {
			assertThat(asked).hasValue(0);
			assertThat(MemoryResources.getDefaultResource()).isSameAs(this.arena.get());
		}
		assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.getGlobalDefaultResource());
	}

	@Test
	void theArenaHasWhatWasSetUpBeforeItWasMadeAndIsReleasedByClosing() {
		AtomicInteger hooked = new AtomicInteger();
		this.arena.beforeFirstAllocation(hooked::incrementAndGet);
		assertThat(this.arena.usedBytes()).isZero();
		MemorySegment block = this.arena.get().allocate(100);
		assertThat(hooked).hasValue(1);
		assertThat(this.arena.usedBytes()).isEqualTo(100);
		this.arena.close();
		assertThat(block.scope().isAlive()).isFalse();
		assertThat(this.upstream.statistics().heldBytes()).isZero();
	}

	@Test
	void whoeverFirstAsksAfterTheCloseGetsAClosedArena() {
		this.arena.describeAs(() -> "the arena of a request that has ended");
		this.arena.close();
		assertThatIllegalStateException().isThrownBy(() -> this.arena.get().allocate(1))
			.withMessage("This memory resource is closed: the arena of a request that has ended");
		assertThat(this.upstream.statistics().allocations()).isZero();
	}

}
