package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

@ParameterizedClass
@EnumSource(Subject.class)
class ResourceContractTest {

	private final Subject subject;

	private final TestResource upstream = new TestResource();

	private final MemoryResource resource;

	ResourceContractTest(Subject subject) {
		this.subject = subject;
		// The limit keeps huge sizes from the system, which may grant them as address
		// space.
		this.resource = subject.over(new LimitedResource(1L << 30, this.upstream));
	}

	@AfterEach
	void everyUpstreamBlockWentBackOnceAsItWasTaken() throws Exception {
		Subject.dispose(this.resource);
		this.upstream.close();
	}

	@Test
	void blocksHaveTheSizeAndAlignmentAskedForAndReadAsZeros() {
		for (long alignment = 1; alignment <= 1 << 16; alignment *= 2) {
			for (long bytes : new long[] { 0, 1, 7, 16, 17, 100, 129, 1000, 4097, 70_000 }) {
				MemorySegment block = this.resource.allocate(bytes, alignment);
				assertThat(block.byteSize()).isEqualTo(bytes);
				assertThat(block.address() % alignment).as("%d bytes at %d", bytes, alignment).isZero();
				assertThat(Blocks.isFilledWith(block, 0)).isTrue();
				this.resource.deallocate(block.fill((byte) -1), bytes, alignment);
			}
		}
	}

	@Test
	void theDefaultAlignmentIsSixteen() {
		List<MemorySegment> blocks = IntStream.range(0, 20).mapToObj(this.resource::allocate).toList();
		assertThat(blocks).allMatch((block) -> block.address() % 16 == 0);
		blocks.forEach(this.resource::deallocate);
	}

	@Test
	void emptyBlocksHaveDistinctAddresses() {
		List<MemorySegment> blocks = IntStream.range(0, 400).mapToObj((i) -> this.resource.allocate(0, 1)).toList();
		assertThat(blocks.stream().map(MemorySegment::address)).doesNotHaveDuplicates().doesNotContain(0L);
		blocks.forEach((block) -> this.resource.deallocate(block, 0, 1));
	}

	@Test
	void aBadSizeOrAlignmentIsRefusedWithItsValue() {
		assertThatIllegalArgumentException().isThrownBy(() -> this.resource.allocate(-5)).withMessageContaining("-5");
		for (long alignment : new long[] { 0, 3, 24, -8, Long.MIN_VALUE }) {
			assertThatIllegalArgumentException().isThrownBy(() -> this.resource.allocate(8, alignment))
				.withMessageEndingWith("is " + alignment);
			assertThatIllegalArgumentException()
				.isThrownBy(() -> this.resource.deallocate(MemorySegment.NULL, 8, alignment))
				.withMessageEndingWith("is " + alignment);
		}
	}

	@Test
	void hugeSizesAreRefusedAndNeverWrap() {
		boolean unlimited = this.subject == Subject.NEW_DELETE || this.subject == Subject.PAGES;
		MemorySegment first = this.resource.allocate(8);
		ResourceStatistics before = this.resource.statistics();
		long refusals = 0;
		for (long bytes : new long[] { 1L << 31, (1L << 32) + 8, 1L << 62, Long.MAX_VALUE - 4096, Long.MAX_VALUE - 15,
				Long.MAX_VALUE }) {
			for (long alignment : new long[] { 1, 16, 1 << 20, 1L << 62 }) {
				if (!unlimited || bytes >= 1L << 62) {
					assertThatExceptionOfType(AllocationException.class)
						.isThrownBy(() -> this.resource.allocate(bytes, alignment));
					refusals++;
				}
			}
		}
		assertThat(this.resource.statistics())
			.isEqualTo(new ResourceStatistics(before.allocations(), before.deallocations(),
					before.refusals() + refusals, before.usedBytes(), before.heldBytes(), before.peakHeldBytes()));
		this.resource.deallocate(first);
	}

	@Test
	void aHugeAlignmentIsRefused() {
		assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> this.resource.allocate(8, 1L << 62));
	}

	@Test
	void aResourceEqualsOnlyItself() {
		assertThat(this.resource.isEqual(this.resource)).isTrue();
		assertThat(this.resource.isEqual(this.upstream)).isFalse();
		assertThat(this.resource.isEqual(MemoryResources.nullMemoryResource())).isFalse();
	}

	@Test
	void statisticsFollowTheBlocks() {
		ResourceStatistics before = this.resource.statistics();
		MemorySegment block = this.resource.allocate(5000);
		ResourceStatistics during = this.resource.statistics();
		this.resource.deallocate(block);
		assertThat(during.allocations()).isEqualTo(before.allocations() + 1);
		assertThat(during.usedBytes() - before.usedBytes()).isBetween(5000L, 65_536L);
		assertThat(during.heldBytes()).isBetween(during.usedBytes(), during.peakHeldBytes());
		assertThat(this.resource.statistics().deallocations()).isEqualTo(before.deallocations() + 1);
	}

	@Test
	void itWorksAsASegmentAllocator() {
		MemorySegment text = this.resource.allocateFrom("größe");
		assertThat(text.getString(0)).isEqualTo("größe");
		this.resource.deallocate(text);
	}

}
