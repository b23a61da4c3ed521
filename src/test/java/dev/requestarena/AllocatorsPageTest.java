package dev.requestarena;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.Executors;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.ScopedAllocatorAdaptor;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrVector;
import dev.requestarena.handle.PackagedTask;
import dev.requestarena.handle.PmrFunction;
import dev.requestarena.handle.SharedPtr;
import dev.requestarena.handle.WeakPtr;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.SynchronizedPoolResource;
import dev.requestarena.memory.TestResource;
import dev.requestarena.support.Pages;
import org.junit.jupiter.api.Test;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** The examples of docs/allocators.md. */
class AllocatorsPageTest {

	@Test
	void everyExampleOnThePageIsATestHere() throws IOException {
		Pages.assertExamplesAreIn(AllocatorsPageTest.class, "docs/allocators.md");
	}

	@Test
	void aBlockEndsWithItsArena() {
		MemorySegment block;
		try (var arena = new MonotonicBufferResource()) {
			block = arena.allocate(64);
			block.set(JAVA_LONG, 0, 42);
		}
		assertThatIllegalStateException().isThrownBy(() -> block.get(JAVA_LONG, 0));
	}

	@Test
	void containersNestAndDoNotBox() {
		record Order(long id, String product, double price) {
		}
		try (var arena = new MonotonicBufferResource()) {
			var allocator = PolymorphicAllocator.of(arena);
			var orders = new PmrHashMap<>(STRING, PmrVector.elementType(ElementTypes.of(Order.class)), allocator);
			orders.getOrCreate("Ada").add(new Order(1, "lamp", 39.95));
			assertThat(orders.get("Ada").getFirst().product()).isEqualTo("lamp");

			var visits = new PmrHashMap<>(LONG, LONG, allocator);
			visits.addToLong(7, 1);
			assertThat(visits.getLong(7, 0)).isEqualTo(1);
		}
	}

	@Test
	void aCopyOutlivesItsRequest() {
		try (var cache = new SynchronizedPoolResource(MemoryResources.newDeleteResource())) {
			PmrVector<String> kept;
			try (var request = new MonotonicBufferResource()) {
				var names = new PmrVector<>(STRING, PolymorphicAllocator.of(request));
				names.add("Ada");
				kept = names.copy(PolymorphicAllocator.of(cache));
			}
			assertThat(kept).containsExactly("Ada");
		}
	}

	@Test
	void eachLevelHasItsOwnAllocator() {
		try (var outer = new MonotonicBufferResource(); var inner = new MonotonicBufferResource()) {
			var levels = ScopedAllocatorAdaptor.of(PolymorphicAllocator.of(outer), PolymorphicAllocator.of(inner));
			var rows = new PmrVector<>(PmrVector.elementType(LONG), levels);
			assertThat(rows.emplace().allocator().resource()).isSameAs(inner);
		}
	}

	@Test
	void anAliasKeepsItsValueAlive() {
		try (var memory = new TestResource()) {
			var first = SharedPtr.allocateShared(STRING, "report", PolymorphicAllocator.of(memory));
			WeakPtr<String> weak = first.weak();
			try (SharedPtr<Integer> length = first.alias(String::length)) {
				first.close();
				assertThat(length.get()).isEqualTo(6);
			}
			assertThat(weak.isExpired()).isTrue();
		}
	}

	@Test
	void aTaskRunsOnAnExecutor() {
		try (var arena = new MonotonicBufferResource(); var executor = Executors.newVirtualThreadPerTaskExecutor()) {
			arena.share();
			var allocator = PolymorphicAllocator.of(arena);
			PmrFunction<String, String> greet = PmrFunction.of(STRING, "Hello, ", (state, name) -> state.get() + name,
					allocator);
			var task = new PackagedTask<>(STRING, () -> greet.apply("Ada"), allocator);
			executor.execute(task);
			assertThat(task.future().toCompletableFuture().join()).isEqualTo("Hello, Ada");
		}
	}

	@Test
	void aFailedAllocationChangesNothing() {
		try (var _ = MemoryResources.scopedDefault(MemoryResources.nullMemoryResource());
				var memory = new TestResource();
				var names = new PmrVector<>(STRING, PolymorphicAllocator.of(memory))) {
			memory.failAllocation(1);
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> names.add("Ada"));
			assertThat(names).isEmpty();
		}
	}

}
