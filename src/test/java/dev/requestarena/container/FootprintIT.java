package dev.requestarena.container;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import javax.management.JMException;
import javax.management.ObjectName;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.OverLimitException;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * What containers cost on the heap and in a budget. It has a JVM to itself, as it counts
 * every live object.
 */
class FootprintIT<C extends PmrContainer<C>> {

	private static final int MILLION = 1_000_000;

	private static final long BUDGET = 16 << 20;

	/**
	 * What the JVM's start and the first measurements leave behind takes a few
	 * collections to go.
	 */
	@BeforeAll
	static void settle() throws JMException {
		for (int round = 0; round < 3; round++) {
			retainedBy((allocator) -> new PmrVector<>(STRING, allocator));
		}
	}

	@EachKind
	void aMillionElementsRetainUnder64KbOfHeap(Kind<C> kind) throws JMException {
		assertThat(retainedBy((allocator) -> {
			C container = kind.filled(0, allocator);
			IntStream.range(0, MILLION).forEach((i) -> kind.adder().accept(container, "key " + i));
			return container;
		})).isLessThan(64 * 1024);
	}

	@Test
	void aMillionNestedContainersRetainUnder64KbOfHeapEvenIfMovedIn() throws JMException {
		assertThat(retainedBy((allocator) -> {
			var parent = new PmrVector<>(PmrVector.elementType(LONG), allocator);
			var element = new PmrVector<>(LONG, allocator);
			for (int i = 0; i < MILLION; i++) {
				((i % 20 == 0) ? element : parent.emplace()).addLong(i);
				if (i % 20 == 0) {
					parent.emplace().moveAssign(element);
				}
			}
			return parent;
		})).isLessThan(64 * 1024);
	}

	@Test
	void theMeasureSeesWhatIsRetained() throws JMException {
		assertThat(retainedBy((allocator) -> new byte[200_000])).isBetween(180_000L, 220_000L);
	}

	@EachKind
	void aContainerCanUseMostOfItsBudget(Kind<C> kind) {
		LimitedResource limited = new LimitedResource(kind.name().equals("bit vector") ? BUDGET / 16 : BUDGET,
				MemoryResources.newDeleteResource());
		try (var arena = new MonotonicBufferResource(limited)) {
			C container = kind.filled(0, PolymorphicAllocator.of(arena));
			assertThatExceptionOfType(OverLimitException.class).isThrownBy(
					() -> IntStream.range(0, 20 * MILLION).forEach((i) -> kind.adder().accept(container, "key " + i)));
			assertThat(arena.statistics().usedBytes()).isGreaterThan(limited.limitBytes() * 85 / 100);
		}
	}

	@Test
	void aVectorsElementsFillNineTenthsOfItsBudget() {
		try (var arena = new MonotonicBufferResource(
				new LimitedResource(BUDGET, MemoryResources.newDeleteResource()))) {
			var vector = new PmrVector<>(LONG, PolymorphicAllocator.of(arena));
			assertThatExceptionOfType(OverLimitException.class)
				.isThrownBy(() -> LongStream.range(0, BUDGET).forEach(vector::addLong));
			assertThat(8L * vector.size()).isGreaterThan(BUDGET * 9 / 10);
		}
	}

	@Test
	void churnInAnArenaReusesMemory() {
		try (var arena = new MonotonicBufferResource(
				new LimitedResource(1 << 20, MemoryResources.newDeleteResource()))) {
			var map = new PmrHashMap<>(STRING, PmrDeque.elementType(STRING), PolymorphicAllocator.of(arena));
			for (int i = 0; i < 200_000; i++) {
				map.getOrCreate(Kind.text(i)).add(Kind.text(i));
				map.erase(Kind.text(i - 500));
			}
			assertThat(map).hasSize(500);
		}
	}

	@Test
	void aSortKeepsFewLargeElementsOnTheHeapAtOnce() {
		record Page(int number, List<String> lines) {
		}
		try (var arena = new MonotonicBufferResource()) {
			var pages = new PmrVector<>(ElementTypes.of(Page.class), PolymorphicAllocator.of(arena));
			List<String> lines = Collections.nCopies(100, "x".repeat(2048));
			IntStream.range(0, 1024).forEach((i) -> pages.add(new Page(i * 7 % 1024, lines)));
			long before = liveBytesOrFail();
			long[] most = { 0, 0 };
			pages.sort((left, right) -> {
				most[0] = (most[1]++ % 2500 == 0) ? Math.max(most[0], liveBytesOrFail()) : most[0];
				return Integer.compare(left.number(), right.number());
			});
			assertThat(pages.stream().map(Page::number)).isSorted();
			assertThat(most[0] - before).isLessThan(16 << 20);
		}
	}

	private static long liveBytesOrFail() {
		try {
			return liveBytes();
		}
		catch (JMException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** Includes the arena's own records of its chunks. */
	private static long retainedBy(Function<Allocator<Byte>, Object> builder) throws JMException {
		try (var arena = new MonotonicBufferResource()) {
			Object[] holder = { builder.apply(PolymorphicAllocator.of(arena)) };
			try {
				liveBytes();
				long with = liveBytes();
				holder[0] = null;
				arena.release();
				return with - liveBytes();
			}
			finally {
				Reference.reachabilityFence(holder);
			}
		}
	}

	private static long liveBytes() throws JMException {
		String histogram = (String) ManagementFactory.getPlatformMBeanServer()
			.invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcClassHistogram",
					new Object[] { new String[0] }, new String[] { String[].class.getName() });
		return histogram.lines()
			.map((line) -> line.trim().split(" +"))
			.filter((row) -> row[0].endsWith(":") && !row[3].contains("Filler"))
			.mapToLong((row) -> Long.parseLong(row[2]))
			.sum();
	}

}
