package dev.requestarena.container;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Slots;
import dev.requestarena.allocator.Storage;
import dev.requestarena.allocator.Store;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Memory that a job has finished with is there for its next step. */
class BudgetUseTest {

	private static final int MB = 1 << 20;

	private static MonotonicBufferResource arenaOf(long limit) {
		return new MonotonicBufferResource(new LimitedResource(limit, MemoryResources.newDeleteResource()));
	}

	@ParameterizedTest
	@CsvSource({ "24576, 1048576", "1000, 67584" })
	void pairsOfLongsFitTheirLimit(int pairs, long limit) {
		try (var arena = arenaOf(limit)) {
			var map = new PmrHashMap<>(LONG, LONG, PolymorphicAllocator.of(arena));
			LongStream.rangeClosed(1, pairs).forEach((key) -> map.putLong(key, -key));
			assertThat(LongStream.rangeClosed(1, pairs).allMatch((key) -> map.getLong(key, 0) == -key)).isTrue();
			assertThat(map).hasSize(pairs);
		}
	}

	@Test
	void aValueThatGrowsInSmallStepsStrandsAFewTimesItsSize() {
		try (var arena = arenaOf(24 * MB)) {
			var map = new PmrHashMap<>(STRING, ElementTypes.BYTE_ARRAY, PolymorphicAllocator.of(arena));
			for (int step = 0; step < 512; step++) {
				map.merge("k", new byte[4096], (old, more) -> Arrays.copyOf(old, old.length + more.length));
			}
			assertThat(map.get("k").length).isEqualTo(2 * MB);
		}
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 8 })
	void aSharedArenaReusesWhatAWorkerBuiltAndTheCallerClosed(int poolSize) throws Exception {
		try (var arena = arenaOf(4 * MB);
				var workers = (poolSize > 0) ? Executors.newFixedThreadPool(poolSize)
						: Executors.newVirtualThreadPerTaskExecutor()) {
			arena.share();
			for (long round = 0; round < 500; round++) {
				long value = round;
				try (PmrVector<Long> built = workers.submit(() -> {
					var vector = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
					vector.resize(10_000, value);
					return vector;
				}).get()) {
					assertThat(built.longStream().sum()).isEqualTo(10_000 * round);
				}
			}
		}
	}

	@Test
	void pagesAreNotReusedWhileAThreadThatUsedThemMayStillBeWriting() throws Exception {
		try (var arena = arenaOf(4 * MB); var worker = Executors.newSingleThreadExecutor()) {
			arena.share();
			var vector = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
			vector.resize(50_000, 1L);
			AtomicInteger stage = new AtomicInteger();
			Future<?> busy = worker.submit(() -> {
				vector.setLong(0, 2);
				stage.set(1);
				while (stage.get() == 1) {
					Thread.onSpinWait();
				}
			});
			while (stage.get() == 0 && !busy.isDone()) {
				Thread.onSpinWait();
			}
			vector.close();
			long used = arena.statistics().usedBytes();
			new PmrVector<>(LONG, PolymorphicAllocator.of(arena)).resize(50_000, 1L);
			stage.set(2);
			assertThat(arena.statistics().usedBytes()).isGreaterThan(used + 350_000);
		}
	}

	@Test
	void slotsReadAsZerosEvenWhereAContainerHasBeen() {
		try (var arena = arenaOf(MB)) {
			var allocator = PolymorphicAllocator.of(arena);
			new PmrVector<>(LONG, allocator).resize(500, -1L);
			for (int count : new int[] { 8, 30, 100, 100, 400 }) {
				try (Slots<Long> slots = Slots.allocate(count, allocator.rebind(LONG))) {
					assertThat(IntStream.range(0, count).mapToObj(slots::get)).containsOnly(0L);
					Storage.fill(slots, 0, count, -1L);
				}
			}
		}
	}

	/**
	 * Evicting from one end would crowd the keys into one run, which each search then
	 * walks.
	 */
	@Test
	void evictingTheFirstKeyTakesKeysFromAllOverTheTable() {
		try (var arena = arenaOf(4 * MB)) {
			var map = new PmrHashMap<>(LONG, LONG, PolymorphicAllocator.of(arena));
			LongStream.rangeClosed(1, 25_000).forEach((key) -> map.putLong(key, key));
			List<Long> order = List.copyOf(map.keySet());
			assertThat(map.values()).containsExactlyElementsOf(order);
			for (long key = 25_001; key <= 30_000; key++) {
				Iterator<Long> keys = map.keySet().iterator();
				keys.next();
				keys.remove();
				map.putLong(key, key);
			}
			for (int start = 0; start < 25_000; start += 1000) {
				assertThat(order.subList(start, start + 1000).stream().filter(map::containsKey).count()).isBetween(700L,
						920L);
			}
		}
	}

	@Test
	void aDamagedReferenceIsNotTakenForReleasedMemory() {
		Store store = new Store(DefaultAllocator.of());
		long block = store.allocate(8);
		assertThatIllegalStateException().isThrownBy(() -> store.getLong(block + (1L << 50)))
			.withMessageContaining("damaged")
			.withMessageNotContaining("released");
		assertThatIllegalStateException().isThrownBy(() -> store.linked(7)).withMessageContaining("damaged");
		store.release();
		assertThatIllegalStateException().isThrownBy(() -> store.getLong(block)).withMessageContaining("released");
	}

	@Test
	void aContainerOfArraysIsFoundByTheirContents() {
		record Files(PmrHashMap<String, byte[]> byName, PmrVector<byte[]> parts) {
		}
		try (var arena = arenaOf(MB); var _ = MemoryResources.scopedDefault(arena)) {
			Files files = new Files(new PmrHashMap<>(STRING, ElementTypes.BYTE_ARRAY),
					new PmrVector<>(ElementTypes.BYTE_ARRAY));
			files.byName().put("a", new byte[] { 1 });
			files.parts().add(new byte[] { 2 });
			var set = new PmrHashSet<>(ElementTypes.of(Files.class));
			var list = new PmrVector<>(ElementTypes.of(Files.class));
			assertThat(List.of(set.add(files), set.add(files), list.add(files), list.contains(files)))
				.containsExactly(true, false, true, true);
			files.byName().put("a", new byte[] { 3 });
			assertThat(list.contains(files)).isFalse();
		}
	}

}
