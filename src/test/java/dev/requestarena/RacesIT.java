package dev.requestarena;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.ResourceAdaptor;
import dev.requestarena.allocator.Slots;
import dev.requestarena.allocator.Storage;
import dev.requestarena.allocator.Store;
import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.PmrHashMultimap;
import dev.requestarena.container.PmrHashMultiset;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrList;
import dev.requestarena.container.PmrPriorityQueue;
import dev.requestarena.container.PmrTreeMultimap;
import dev.requestarena.container.PmrTreeSet;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.PoolOptions;
import dev.requestarena.memory.SynchronizedPoolResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

/** In a JVM of its own, since a failure here can be a crash. */
class RacesIT {

	private static final int ROUNDS = 150;

	@AutoClose
	private final ExecutorService threads = Executors.newFixedThreadPool(2);

	static Stream<Named<MemoryResource>> resources() {
		return Stream.of(Named.of("new-delete", MemoryResources.newDeleteResource()),
				Named.of("chunk pool", new ChunkPool(1 << 30)),
				Named.of("blocks of a chunk pool", new ChunkPool(1 << 30).newBlockResource()),
				Named.of("pool", new SynchronizedPoolResource()),
				Named.of("pool that frees large blocks", new SynchronizedPoolResource(new PoolOptions(0, 1024))));
	}

	@ParameterizedTest
	@MethodSource("resources")
	void racingWritersHarmNoOtherContainerAndFreeEachPageOnce(MemoryResource upstream) throws Exception {
		LimitedResource counted = new LimitedResource(1 << 30, upstream);
		Allocator<Byte> allocator = PolymorphicAllocator.of(counted);
		String ours = "a".repeat(200_000);
		String theirs = "b".repeat(200_000);
		for (int round = 0; round < ROUNDS; round++) {
			try (var raced = new PmrVector<>(STRING, allocator); var bystander = new PmrVector<>(STRING, allocator)) {
				raced.add(ours);
				bystander.add(theirs);
				List<Future<?>> racers = race(10, () -> raced.set(0, ours), () -> raced.set(0, ours));
				while (!racers.stream().allMatch(Future::isDone)) {
					assertThat(bystander.set(0, theirs).equals(theirs)).isTrue();
				}
				join(racers);
			}
			assertThat(counted.statistics().heldBytes()).isZero();
		}
	}

	@ParameterizedTest
	@MethodSource("resources")
	void closingUnderAReaderOrAnotherCloseOnlyThrows(MemoryResource upstream) throws Exception {
		LimitedResource counted = new LimitedResource(1 << 30, upstream);
		PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(counted);
		byte[] large = new byte[2_000_000];
		for (int round = 0; round < ROUNDS / 3; round++) {
			var vector = new PmrVector<>(ElementTypes.BYTE_ARRAY, allocator);
			vector.add(large);
			var flat = new FlatBytes(allocator);
			long reference = flat.add(large, 0, large.length);
			var slots = Slots.allocate(250_000, allocator.rebind(LONG));
			Runnable close = () -> {
				vector.close();
				flat.close();
				slots.close();
			};
			List<Future<?>> racers = race(5, () -> {
				vector.getBytes(0, large, 0);
				flat.copy(reference, large, 0);
				Storage.fill(slots, 0, 20_000, 1L);
			}, () -> {
				LockSupport.parkNanos(200_000);
				close.run();
			});
			LockSupport.parkNanos(200_000);
			assertThat(catchThrowable(close::run) instanceof Error).isFalse();
			join(racers);
			assertThat(counted.statistics().heldBytes()).isZero();
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aJdkArenaEndsTheResourceOverItBeforeFreeingAnyChunk(boolean pool) throws Exception {
		for (int round = 0; round < ROUNDS / 10; round++) {
			MemorySegment later;
			Future<Throwable> reader;
			try (Arena arena = Arena.ofShared()) {
				MemoryResource child = pool ? new SynchronizedPoolResource(ResourceAdaptor.of(arena))
						: new MonotonicBufferResource(ResourceAdaptor.of(arena));
				child.allocate(8);
				// Large enough for the C library to unmap it when it is freed.
				MemorySegment block = child.allocate(40 << 20);
				CountDownLatch reading = new CountDownLatch(1);
				reader = this.threads.submit(() -> catchThrowable(() -> {
					for (long at = 0;; at = (at + 4096) % block.byteSize()) {
						block.set(JAVA_BYTE, at, (byte) 1);
						reading.countDown();
					}
				}));
				reading.await();
				later = block;
			}
			assertThat(reader.get()).isInstanceOf(IllegalStateException.class);
			assertThat(later.scope().isAlive()).isFalse();
		}
	}

	@Test
	void closingAPoolEndsItsContainersOnEveryThread() throws Exception {
		var pool = new SynchronizedPoolResource();
		var ours = new PmrVector<>(LONG, PolymorphicAllocator.of(pool));
		var theirs = new PmrVector<>(LONG, PolymorphicAllocator.of(pool));
		var store = new Store(PolymorphicAllocator.of(pool));
		long block = store.allocate(8);
		ours.addLong(1);
		this.threads.submit(() -> theirs.addLong(1)).get();
		pool.close();
		assertThatIllegalStateException().isThrownBy(() -> ours.getLong(0));
		assertThatIllegalStateException().isThrownBy(() -> theirs.getLong(0));
		assertThatIllegalStateException().isThrownBy(() -> store.getLong(block));
	}

	@Test
	@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
	void addingAndErasingAtOnceAlwaysEnds() throws Exception {
		List<Function<Allocator<Byte>, Collection<Long>>> kinds = List.of(
				(a) -> new PmrHashMultimap<>(LONG, LONG, a).get(1L),
				(a) -> new PmrTreeMultimap<>(LONG, LONG, a).get(1L), (a) -> new PmrHashMultiset<>(LONG, a),
				(a) -> new PmrHashSet<>(LONG, a), (a) -> new PmrTreeSet<>(LONG, a), (a) -> new PmrList<>(LONG, a),
				(a) -> new PmrPriorityQueue<>(LONG, a));
		for (int round = 0; round < 4 * ROUNDS; round++) {
			try (var arena = new MonotonicBufferResource(
					new LimitedResource(1 << 22, MemoryResources.newDeleteResource()))) {
				arena.share();
				Collection<Long> raced = kinds.get(round % kinds.size()).apply(PolymorphicAllocator.of(arena));
				Runnable step = () -> {
					long number = ThreadLocalRandom.current().nextLong(200);
					if (number == 0) {
						raced.clear();
					}
					else if (number % 4 == 1) {
						raced.remove(number + 1);
					}
					else {
						raced.add(number);
					}
				};
				join(race(500, step, step));
			}
		}
	}

	@ParameterizedTest
	@MethodSource("resources")
	void racingOnARemovedContainerLeavesItsFormerParentWhole(MemoryResource upstream) throws Exception {
		for (int round = 0; round < ROUNDS / 10; round++) {
			try (var arena = new MonotonicBufferResource(upstream);
					var parent = new PmrVector<>(PmrVector.elementType(LONG), PolymorphicAllocator.of(arena))) {
				arena.share();
				parent.emplace().resize(10_000, 1L);
				parent.emplace().resize(10_000, 2L);
				PmrVector<Long> removed = parent.removeFirst();
				Runnable step = () -> {
					removed.resize(5000, 9L);
					removed.clear();
				};
				join(race(20, step, step));
				join(race(1, removed::close, removed::close));
				parent.emplace().resize(20_000, 3L);
				assertThat(parent.stream().map((row) -> row.longStream().sum())).containsExactly(20_000L, 60_000L);
			}
		}
	}

	@Test
	void racingToCloseAMovedOutContainerLeavesItsFormerParentWhole() throws Exception {
		for (int round = 0; round < ROUNDS; round++) {
			try (var parent = new PmrVector<>(PmrVector.elementType(LONG), DefaultAllocator.of())) {
				parent.emplace().resize(10_000, 1L);
				parent.emplace().resize(10_000, 2L);
				PmrVector<Long> moved = parent.getFirst().move();
				join(race(1, moved::close, moved::close));
				parent.emplace().resize(20_000, 3L);
				assertThat(parent.stream().map((row) -> row.longStream().sum())).containsExactly(0L, 20_000L, 60_000L);
			}
		}
	}

	/** Runs each step so often on a thread of its own. A step may throw any exception. */
	private List<Future<?>> race(int times, Runnable... steps) {
		CyclicBarrier start = new CyclicBarrier(steps.length);
		return Stream.of(steps).<Future<?>>map((step) -> this.threads.submit(() -> {
			start.await();
			for (int i = 0; i < times; i++) {
				assertThat(catchThrowable(step::run) instanceof Error).isFalse();
			}
			return null;
		})).toList();
	}

	private static void join(List<Future<?>> racers) throws Exception {
		for (Future<?> racer : racers) {
			racer.get();
		}
	}

}
