package dev.requestarena;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.container.PmrVector;
import dev.requestarena.handle.PmrFunction;
import dev.requestarena.handle.PmrFuture;
import dev.requestarena.handle.Promise;
import dev.requestarena.handle.SharedPtr;
import dev.requestarena.handle.UniqueArray;
import dev.requestarena.handle.UniquePtr;
import dev.requestarena.handle.WeakPtr;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.LeakStatistics;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.SynchronizedPoolResource;
import dev.requestarena.memory.TestResource;
import dev.requestarena.memory.UnsynchronizedPoolResource;
import dev.requestarena.support.Collector;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/** What is dropped unclosed is freed after it is collected, and no sooner. */
class DroppedUnclosedTest {

	private static final String LARGE = "x".repeat(100_000);

	private final LimitedResource counted = new LimitedResource(1 << 30, MemoryResources.newDeleteResource());

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.counted);

	static Stream<Named<Function<PolymorphicAllocator<Byte>, Object>>> owners() {
		return Stream.of(owner("vector", DroppedUnclosedTest::filled), owner("moved out", (allocator) -> {
			var parent = new PmrVector<>(PmrVector.elementType(STRING), allocator);
			parent.emplace().add(LARGE);
			try (parent) {
				return parent.getFirst().move();
			}
		}), owner("removed, then grown", (allocator) -> {
			try (var parent = new PmrVector<>(PmrVector.elementType(STRING), allocator)) {
				parent.emplace();
				PmrVector<String> removed = parent.removeFirst();
				removed.add(LARGE);
				return removed;
			}
		}), owner("flat table", (allocator) -> new FlatKeyTable(1, allocator)),
				owner("slots", (allocator) -> allocator.newObject(STRING, LARGE)),
				owner("unique pointer", (allocator) -> UniquePtr.allocate(STRING, LARGE, allocator)),
				owner("shared pointer", (allocator) -> SharedPtr.allocateShared(STRING, LARGE, allocator).copy()),
				owner("array", (allocator) -> UniqueArray.allocate(LONG, 100, allocator).share()),
				owner("adopted",
						(allocator) -> UniquePtr.adopt(allocator.allocateBytes(8), allocator::deallocateBytes)),
				owner("promise", (allocator) -> new Promise<>(LONG, allocator)),
				owner("function", (allocator) -> PmrFunction.of(STRING, LARGE, (_, x) -> x, allocator)),
				owner("arena's block", (allocator) -> new MonotonicBufferResource(allocator.resource()).allocate(8)),
				owner("pool's block", (allocator) -> new SynchronizedPoolResource(allocator.resource()).allocate(8)),
				owner("test resource's block", (allocator) -> new TestResource(allocator.resource()).allocate(8)),
				owner("container in a pool in an arena", (allocator) -> filled(PolymorphicAllocator
					.of(new UnsynchronizedPoolResource(new MonotonicBufferResource(allocator.resource()))))));
	}

	private static Named<Function<PolymorphicAllocator<Byte>, Object>> owner(String name,
			Function<PolymorphicAllocator<Byte>, Object> maker) {
		return Named.of(name, maker);
	}

	private static PmrVector<String> filled(Allocator<Byte> allocator) {
		var vector = new PmrVector<>(STRING, allocator);
		vector.add(LARGE);
		return vector;
	}

	@ParameterizedTest
	@MethodSource("owners")
	void memoryStaysWhileItIsReachableAndIsThenFreedAndCounted(Function<PolymorphicAllocator<Byte>, Object> maker) {
		Object[] holder = { maker.apply(this.allocator) };
		long held = held();
		Collector.collect();
		LeakStatistics before = MemoryResources.leakStatistics();
		assertThat(held()).isPositive().isEqualTo(held);
		holder[0] = null;
		Collector.collectUntil(() -> {
			assertThat(held()).isZero();
			assertThat(MemoryResources.leakStatistics().leaks()).isGreaterThan(before.leaks());
			assertThat(MemoryResources.leakStatistics().leakedBytes())
				.isGreaterThanOrEqualTo(before.leakedBytes() + held);
		});
	}

	@Test
	void whatWasClosedOrLayInAnArenaIsNoLeak() {
		Collector.collect();
		Collector.collect();
		LeakStatistics before = MemoryResources.leakStatistics();
		filled(this.allocator).close();
		UniquePtr.adopt(new ArrayList<>(), List::clear).close();
		try (var arena = new MonotonicBufferResource(this.counted)) {
			filled(PolymorphicAllocator.of(arena));
			new UnsynchronizedPoolResource(arena).allocate(8);
			Collector.collect();
		}
		assertThat(MemoryResources.leakStatistics()).isEqualTo(before);
	}

	@Test
	void aWeakPointerDoesNotKeepAValueWhoseOwnersWereDropped() {
		WeakPtr<Integer> weak = SharedPtr.allocateShared(STRING, LARGE, this.allocator).alias(String::length).weak();
		Collector.collectUntil(() -> assertThat(held()).isZero());
		assertThat(weak.isExpired()).isTrue();
		assertThat(weak.lock().isEmpty()).isTrue();
	}

	@Test
	void aDroppedPromiseFailsItsFuture() {
		try (PmrFuture<Long> future = new Promise<>(LONG, this.allocator).future()) {
			Collector.collectUntil(() -> assertThat(future).isDone());
			assertThatThrownBy(future::get).cause().hasMessageContaining("dropped");
		}
	}

	@Test
	void aDroppedArenasChunkIsWipedBeforeItsNextUse() {
		try (ChunkPool pool = new ChunkPool(16_384)) {
			dirty(new MonotonicBufferResource(16_384, pool));
			Collector.collectUntil(() -> assertThat(pool.poolStatistics().inUseBytes()).isZero());
			MemorySegment chunk = pool.allocate(16_384);
			assertThat(chunk.toArray(JAVA_BYTE)).containsOnly(0);
			pool.deallocate(chunk);
		}
	}

	private static void dirty(MemoryResource arena) {
		arena.allocate(8);
		arena.allocate(16_000).fill((byte) 1);
	}

	@Test
	void aPoolForOneThreadGetsItsBlocksBackAtItsNextAllocation() {
		try (var pool = new UnsynchronizedPoolResource(this.counted)) {
			filled(PolymorphicAllocator.of(pool));
			Collector.collect();
			assertThat(pool.statistics().deallocations()).isZero();
			pool.deallocate(pool.allocate(8));
			assertThat(pool.statistics().usedBytes()).isZero();
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void usersCodeIsCalledOnlyOnItsOwnThreadUnlessItSaysOtherwise(boolean asAllocator) {
		Set<Thread> callers = ConcurrentHashMap.newKeySet();
		Watched resource = new Watched(this.counted, callers, false);
		Allocator<Byte> own = asAllocator ? new OwnAllocator(new Watched(this.counted, callers, true))
				: PolymorphicAllocator.of(resource);
		filled(own);
		Collector.collect();
		filled(own).close();
		assertThat(held()).isZero();
		assertThat(callers).containsExactly(Thread.currentThread());
		filled(PolymorphicAllocator.of(new Watched(this.counted, callers, true)));
		Collector.collectUntil(() -> assertThat(held()).isZero());
	}

	@Test
	void noCollectionHidesALeakFromATestResource() {
		TestResource resource = new TestResource();
		filled(PolymorphicAllocator.of(resource));
		Collector.collect();
		assertThatIllegalStateException().isThrownBy(resource::close).withMessageContaining("Leaked");
	}

	private long held() {
		return this.counted.statistics().heldBytes();
	}

	private static final class Watched extends MemoryResource {

		private final MemoryResource upstream;

		private final Set<Thread> callers;

		private final boolean threadSafe;

		Watched(MemoryResource upstream, Set<Thread> callers, boolean threadSafe) {
			this.upstream = upstream;
			this.callers = callers;
			this.threadSafe = threadSafe;
		}

		@Override
		protected MemorySegment doAllocate(long bytes, long alignment) {
			return this.upstream.allocate(bytes, alignment);
		}

		@Override
		protected void doDeallocate(MemorySegment block, long bytes, long alignment) {
			this.callers.add(Thread.currentThread());
			this.upstream.deallocate(block, bytes, alignment);
		}

		@Override
		protected boolean isThreadSafe() {
			return this.threadSafe;
		}

	}

	private record OwnAllocator(MemoryResource source) implements Allocator<Byte> {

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
