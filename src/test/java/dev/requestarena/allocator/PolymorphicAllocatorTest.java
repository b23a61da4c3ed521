package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

class PolymorphicAllocatorTest {

	@AutoClose
	private final TestResource resource = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

	@Test
	void itKeepsTheDefaultResourceOfTheMomentItWasMade() {
		PolymorphicAllocator<Byte> made;
		try (var _ = MemoryResources.scopedDefault(this.resource)) {
			made = PolymorphicAllocator.of();
		}
		assertThat(made.resource()).isSameAs(this.resource);
		assertThat(made.selectOnContainerCopyConstruction().resource()).isSameAs(MemoryResources.newDeleteResource());
	}

	@Test
	void bytesComeFromTheResourceWithTheAlignmentAsked() {
		MemorySegment plain = this.allocator.allocateBytes(10);
		MemorySegment aligned = this.allocator.allocateBytes(3, 256);
		assertThat(this.resource.leaks()).extracting(TestResource.Leak::alignment).containsExactly(16L, 256L);
		this.allocator.deallocateBytes(plain);
		this.allocator.deallocateBytes(aligned, 3, 256);
	}

	@Test
	void objectsTakeTheSizeAndAlignmentOfTheirType() {
		MemorySegment ints = this.allocator.allocateObject(ElementTypes.INT, 5);
		assertThat(this.resource.leaks()).singleElement()
			.matches((leak) -> leak.bytes() == 20 && leak.alignment() == 4);
		this.allocator.rebind(ElementTypes.INT).deallocate(ints, 5);
		this.allocator.deallocateObject(this.allocator.rebind(ElementTypes.LONG).allocate(2), ElementTypes.LONG, 2);
	}

	@Test
	void aCountThatOverflowsIsRefusedBeforeTheResourceIsAsked() {
		long wrapsToEight = (1L << 61) + 1;
		assertThatExceptionOfType(AllocationException.class)
			.isThrownBy(() -> this.allocator.allocateObject(ElementTypes.LONG, wrapsToEight))
			.withMessageContaining(Long.toString(wrapsToEight));
		assertThatExceptionOfType(AllocationException.class)
			.isThrownBy(() -> this.allocator.rebind(ElementTypes.LONG).allocate(wrapsToEight));
		assertThatIllegalArgumentException().isThrownBy(() -> this.allocator.allocate(-7)).withMessageContaining("-7");
		assertThat(this.resource.statistics().allocations() + this.resource.statistics().refusals()).isZero();
	}

	@Test
	void allocatorsAreEqualWhenTheirResourcesAre() {
		assertThat(this.allocator.rebind(ElementTypes.DOUBLE)).isEqualTo(this.allocator)
			.hasSameHashCodeAs(this.allocator)
			.isNotEqualTo(PolymorphicAllocator.of());
	}

	@ParameterizedTest
	@MethodSource
	<T> void aNewObjectReadsBackUntilItIsDeleted(ElementType<T> type, T value) {
		Slots<T> object = this.allocator.newObject(type, value);
		assertThat(object.get(0)).isEqualTo(value);
		assertThat(this.resource.statistics().usedBytes()).isEqualTo(type.byteSize());
		this.allocator.deleteObject(object);
		this.allocator.deleteObject(object);
		assertThatIllegalStateException().isThrownBy(() -> object.get(0));
	}

	static Stream<Arguments> aNewObjectReadsBackUntilItIsDeleted() {
		return Stream.of(arguments(ElementTypes.BOOLEAN, true), arguments(ElementTypes.BYTE, Byte.MIN_VALUE),
				arguments(ElementTypes.SHORT, Short.MIN_VALUE), arguments(ElementTypes.CHAR, Character.MAX_VALUE),
				arguments(ElementTypes.INT, Integer.MIN_VALUE), arguments(ElementTypes.LONG, Long.MIN_VALUE),
				arguments(ElementTypes.FLOAT, -0.1f), arguments(ElementTypes.DOUBLE, Double.MIN_VALUE));
	}

	@Test
	void anotherAllocatorCannotDeleteAnObject() {
		try (Slots<Long> object = this.allocator.newObject(ElementTypes.LONG, 1L)) {
			assertThatIllegalArgumentException().isThrownBy(() -> PolymorphicAllocator.of().deleteObject(object));
			assertThat(object.get(0)).isOne();
		}
	}

	@Test
	void anObjectEndsWithItsArena() {
		MonotonicBufferResource arena = new MonotonicBufferResource(this.resource);
		Slots<Long> object = PolymorphicAllocator.of(arena).newObject(ElementTypes.LONG, 1L);
		arena.release();
		assertThatIllegalStateException().isThrownBy(() -> object.get(0));
		object.close();
	}

}
