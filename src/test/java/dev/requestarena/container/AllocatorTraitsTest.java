package dev.requestarena.container;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.ScopedAllocatorAdaptor;
import dev.requestarena.allocator.Slots;
import dev.requestarena.allocator.Store;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import org.junit.jupiter.api.Test;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;

class AllocatorTraitsTest extends TwoResources {

	@Test
	void threeMethodsMakeAnAllocatorWithTheSpecsDefaults() {
		Minimal minimal = new Minimal(this.first);
		Allocator<Long> longs = minimal.rebind(LONG);
		var result = longs.allocateAtLeast(3);
		assertThat(result.block().byteSize()).isEqualTo(8 * result.count()).isEqualTo(24);
		longs.deallocate(result.block(), result.count());
		assertThat(longs.maxSize()).isEqualTo(Long.MAX_VALUE / 8);
		assertThat(
				List.of(longs.isEqual(minimal), minimal.isEqual(longs), longs.resource().isEqual(minimal.resource())))
			.containsOnly(true);
		assertThat(List.of(longs.isEqual(new Minimal(this.first)), longs.isAlwaysEqual(), longs.isScoped(),
				longs.propagateOnContainerCopyAssignment(), longs.propagateOnContainerMoveAssignment(),
				longs.propagateOnContainerSwap()))
			.containsOnly(false);
		try (var vector = new PmrVector<>(INT, minimal); var copy = vector.copy()) {
			assertThat(copy.allocator()).isSameAs(minimal);
		}
	}

	@Test
	void defaultAllocatorsAreAlwaysEqualAndIgnoreTheDefaultResource() {
		try (var _ = MemoryResources.scopedDefault(MemoryResources.nullMemoryResource());
				var object = Slots.of(5, DefaultAllocator.of().rebind(INT))) {
			assertThat(object.allocator().isEqual(DefaultAllocator.of())).isTrue();
			assertThat(object.allocator().isEqual(this.one)).isFalse();
		}
	}

	@Test
	void anAdaptorCombinesTheTraitsOfItsLevels() {
		var adaptor = ScopedAllocatorAdaptor.of(this.one, DefaultAllocator.of());
		assertThat(List.of(adaptor.propagateOnContainerMoveAssignment(), adaptor.propagateOnContainerSwap(),
				adaptor.isAlwaysEqual(), adaptor.innerAllocator().isAlwaysEqual()))
			.containsExactly(true, false, false, true);
		assertThat(adaptor.rebind(INT)).isEqualTo(adaptor)
			.isNotEqualTo(ScopedAllocatorAdaptor.of(this.one, this.other));
		try (var _ = MemoryResources.scopedDefault(this.second)) {
			assertThat(adaptor.selectOnContainerCopyConstruction())
				.isEqualTo(ScopedAllocatorAdaptor.of(this.other, DefaultAllocator.of()));
		}
	}

	@Test
	void anAllocatorsOwnConstructAndDestroySeeEveryElementEvenOfPrimitiveMethods() {
		List<Object> live = new ArrayList<>();
		Allocator<Byte> watching = new Minimal(this.first) {
			@Override
			public <U> void construct(ElementType<U> type, Store store, long at, U value) {
				super.construct(type, store, at, value);
				live.add(value);
			}

			@Override
			public void destroy(ElementType<?> type, Store store, long at) {
				assertThat(live.remove(type.read(store, at))).isTrue();
				super.destroy(type, store, at);
			}
		};
		try (var vector = new PmrVector<>(LONG, watching);
				var map = new PmrHashMap<>(INT, LONG, ScopedAllocatorAdaptor.of(watching))) {
			vector.addLong(1);
			vector.setLong(0, 2);
			map.putLong(-3, 4);
			map.addToLong(0, 5);
			try (var _ = vector.copy()) {
				assertThat(live).containsExactly(2L, -3, 4L, 0, 5L, 2L);
			}
			assertThat(map.getLong(-3, 0)).isEqualTo(4);
		}
		assertThat(live).isEmpty();
	}

	@Test
	void stringsWithTheSameBytesInAnotherWidthDifferUnderAnAllocatorWithHooks() {
		Allocator<Byte> hooked = new Minimal(this.first) {
			@Override
			public void destroy(ElementType<?> type, Store store, long at) {
				type.destroy(store, at);
			}
		};
		try (var strings = new PmrVector<>(PmrString.elementType(), ScopedAllocatorAdaptor.of(hooked));
				var narrow = PmrString.of("ab", this.one);
				var wide = PmrString.of(Character.toString('b' << 8 | 'a'), this.one)) {
			strings.add(narrow);
			assertThat(List.of(strings.indexOf(narrow), strings.indexOf(wide))).containsExactly(0, -1);
		}
	}

	@Test
	void aNestedVectorOfAClassWithoutEqualsIsFoundByItsStoredForms() {
		var counters = ElementTypes.mapped(AtomicLong.class, LONG, AtomicLong::get, AtomicLong::new);
		try (var rows = new PmrHashSet<>(PmrVector.elementType(counters), this.one);
				var row = new PmrVector<>(counters, this.one)) {
			row.add(new AtomicLong(1));
			assertThat(List.of(rows.add(row), rows.add(row))).containsExactly(true, false);
		}
	}

	private static class Minimal implements Allocator<Byte> {

		private final MemoryResource source;

		Minimal(MemoryResource source) {
			this.source = source;
		}

		@Override
		public ElementType<Byte> elementType() {
			return ElementTypes.BYTE;
		}

		@Override
		public MemorySegment allocateBytes(long bytes, long alignment) {
			return this.source.allocate(bytes, alignment);
		}

		@Override
		public void deallocateBytes(MemorySegment block, long bytes, long alignment) {
			this.source.deallocate(block, bytes, alignment);
		}

	}

}
