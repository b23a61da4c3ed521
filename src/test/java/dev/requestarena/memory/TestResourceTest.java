package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

import org.junit.jupiter.api.Test;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

class TestResourceTest {

	private final LimitedResource upstream = new LimitedResource(1 << 20, MemoryResources.newDeleteResource());

	private final TestResource resource = new TestResource(this.upstream);

	@Test
	void aLeakIsReportedWithItsAllocationSiteAndThenFreed() {
		MemorySegment block = this.resource.allocate(24, 8);
		assertThat(this.resource.leaks().getFirst().allocationSite()).extracting(StackTraceElement::getMethodName)
			.contains("aLeakIsReportedWithItsAllocationSiteAndThenFreed");
		Throwable leak = catchThrowable(this.resource::close);
		assertThat(leak).hasMessage("Leaked 24 bytes in 1 block(s)");
		assertThat(leak.getSuppressed()[0]).hasStackTraceContaining("aLeakIsReportedWithItsAllocationSite");
		Blocks.assertDead(block);
		assertThat(this.upstream.statistics().heldBytes()).isZero();
		this.resource.close();
	}

	@Test
	void useAndDeallocationAfterDeallocationAreCaughtEvenWhenTheAddressIsReused() {
		MemorySegment block = this.resource.allocate(24);
		this.resource.deallocate(block);
		MemorySegment next = this.resource.allocate(24);
		Blocks.assertDead(block);
		assertThatIllegalStateException().isThrownBy(() -> this.resource.deallocate(block))
			.withMessageContaining("already been deallocated");
		this.resource.deallocate(next);
	}

	@Test
	void aMismatchedOrForeignDeallocationIsCaughtAndFreesNothing() {
		MemorySegment block = this.resource.allocate(24, 8);
		assertThatIllegalArgumentException().isThrownBy(() -> this.resource.deallocate(block, 16, 8))
			.withMessageContaining("24 bytes aligned to 8 was deallocated as 16 bytes");
		assertThatIllegalArgumentException().isThrownBy(() -> this.resource.deallocate(block));
		assertThatIllegalArgumentException().isThrownBy(() -> this.resource.deallocate(block.asSlice(8), 24, 8));
		assertThatIllegalArgumentException().isThrownBy(() -> this.resource.deallocate(Arena.global().allocate(8)))
			.withMessageContaining("not a block of this");
		this.resource.deallocate(block, 24, 8);
		assertThat(this.resource.outstandingBlocks()).isZero();
	}

	@Test
	void onlyTheChosenAllocationFails() {
		this.resource.failAllocation(2);
		this.resource.deallocate(this.resource.allocate(1));
		assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> this.resource.allocate(1));
		this.resource.deallocate(this.resource.allocate(1));
		assertThat(this.resource.statistics()).isEqualTo(new ResourceStatistics(2, 2, 1, 0, 0, 1));
	}

	@Test
	void scribbledBlocksAreNotZero() {
		this.resource.scribble(true);
		MemorySegment block = this.resource.allocate(40);
		assertThat(block.toArray(JAVA_BYTE)).doesNotContain(0);
		this.resource.deallocate(block);
	}

}
