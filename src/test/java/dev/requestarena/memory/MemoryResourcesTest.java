package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.Executors;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class MemoryResourcesTest {

	private final MemoryResource first = new TestResource();

	private final MemoryResource second = new TestResource();

	@AfterEach
	void restoreTheDefault() {
		MemoryResources.setDefaultResource(null);
	}

	@Test
	void theGlobalDefaultIsNewDeleteUntilItIsSet() {
		assertThat(MemoryResources.setDefaultResource(this.first)).isSameAs(MemoryResources.newDeleteResource());
		assertThat(MemoryResources.getDefaultResource()).isSameAs(this.first);
		assertThat(MemoryResources.setDefaultResource(null)).isSameAs(this.first);
		assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.newDeleteResource());
	}

	@Test
	void scopedDefaultsNestAndWinOverTheGlobalOneOnTheirThreadAlone() throws Throwable {
		try (var outer = MemoryResources.scopedDefault(this.first)) {
			MemoryResources.setDefaultResource(MemoryResources.nullMemoryResource());
			try (var inner = MemoryResources.scopedDefault(this.second)) {
				assertThat(MemoryResources.getDefaultResource()).isSameAs(this.second);
				assertThat(Blocks.onOtherThread(MemoryResources::getDefaultResource))
					.isSameAs(MemoryResources.nullMemoryResource());
			}
			assertThat(MemoryResources.getDefaultResource()).isSameAs(this.first);
		}
		assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.nullMemoryResource());
	}

	@Test
	void aScopeLeftOpenEndsWithItsOuterScopeAndCannotReviveIt() {
		DefaultResourceScope outer = MemoryResources.scopedDefault(this.first);
		DefaultResourceScope inner = MemoryResources.scopedDefault(this.second);
		outer.close();
		inner.close();
		assertThat(MemoryResources.getDefaultResource()).isSameAs(MemoryResources.newDeleteResource());
	}

	@Test
	void onlyItsOwnThreadClosesAScope() {
		try (var scope = MemoryResources.scopedDefault(this.first)) {
			assertThatExceptionOfType(WrongThreadException.class)
				.isThrownBy(() -> Blocks.onOtherThread(Executors.callable(scope::close)));
		}
	}

	@Test
	void constructorsWithNoUpstreamTakeTheDefaultOfThatMoment() {
		try (var scope = MemoryResources.scopedDefault(this.first)) {
			assertThat(List.of(new MonotonicBufferResource().upstreamResource(),
					new MonotonicBufferResource(64).upstreamResource(),
					new MonotonicBufferResource(MemorySegment.NULL).upstreamResource(),
					new UnsynchronizedPoolResource().upstreamResource(),
					new UnsynchronizedPoolResource(PoolOptions.DEFAULTS).upstreamResource(),
					new SynchronizedPoolResource().upstreamResource(),
					new SynchronizedPoolResource(PoolOptions.DEFAULTS).upstreamResource()))
				.containsOnly(this.first);
		}
	}

	@Test
	void theNullResourceRefusesEverythingAndCountsIt() {
		MemoryResource resource = MemoryResources.nullMemoryResource();
		long refusals = resource.statistics().refusals();
		assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> resource.allocate(0));
		resource.deallocate(MemorySegment.NULL);
		assertThat(resource.statistics()).isEqualTo(new ResourceStatistics(0, 0, refusals + 1, 0, 0, 0));
	}

	@Test
	void newDeleteRefusesABlockThatCannotBeItsOwn() {
		try (Arena arena = Arena.ofConfined()) {
			assertThatIllegalArgumentException()
				.isThrownBy(() -> MemoryResources.newDeleteResource().deallocate(arena.allocate(16)));
		}
	}

}
