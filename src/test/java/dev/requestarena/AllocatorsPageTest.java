package dev.requestarena;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;

import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.ScopedAllocatorAdaptor;
import dev.requestarena.container.FlatBlocks;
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

	@Test
	void aRecordIsReachedOneComponentAtATime() {
		record Invoice(UUID id, LocalDate due, BigDecimal total, long cents, List<URI> links) {
		}
		var type = ElementTypes.of(Invoice.class);
		Component<Invoice, Long> cents = Component.of(type, "cents", long.class);
		try (var invoices = new PmrVector<>(type)) {
			invoices.add(new Invoice(new UUID(0, 1), null, new BigDecimal("2.50"), 250, List.of()));
			invoices.add(new Invoice(new UUID(0, 2), LocalDate.of(2030, 1, 31), BigDecimal.ONE, 100, null));
			invoices.sortBy(cents);
			assertThat(invoices.longStream(cents)).containsExactly(100L, 250L);
		}
	}

	@Test
	void onlyTheBeanThatWasHandedOutLastIsWrittenBack() {
		try (var pets = new PmrVector<>(ElementTypes.of(Pet.class))) {
			pets.addAll(List.of(new Pet(), new Pet()));
			for (Pet pet : pets) {
				pet.name = "Rex";
			}
			pets.get(1).tags.add("shy");
			assertThat(pets.get(1).tags).containsExactly("shy");

			Pet first = pets.get(0);
			Pet second = pets.get(1);
			first.name = "lost";
			second.name = "kept";
			assertThat(pets.stream().map((pet) -> pet.name)).containsExactly("Rex", "kept");
		}
	}

	@Test
	void anyOtherClassIsMapped() {
		record Rule(String name, Pattern pattern) {
		}
		var patterns = ElementTypes.mapped(Pattern.class, STRING, Pattern::pattern, Pattern::compile);
		try (var rules = new PmrVector<>(ElementTypes.of(Rule.class, patterns))) {
			rules.add(new Rule("digits", Pattern.compile("[0-9]+")));
			assertThat("42").matches(rules.getFirst().pattern());
		}
	}

	@Test
	void onlyAViewChangesAnElement() {
		try (var groups = new PmrHashMap<>(STRING, PmrVector.elementType(LONG)); var list = new PmrVector<>(LONG)) {
			groups.put("lost", list);
			list.add(1L);
			assertThat(groups.get("lost")).isEmpty();

			groups.computeIfAbsent("kept", (_) -> new PmrVector<>(LONG)).add(1L);
			assertThat(groups.get("kept")).containsExactly(1L);
		}
	}

	@Test
	void confinedBlocks() {
		try (var pool = new SynchronizedPoolResource(); var arena = new MonotonicBufferResource(pool)) {
			arena.confine();
			var blocks = new FlatBlocks(4096, PolymorphicAllocator.of(arena));
			long point = blocks.allocate(16);
			blocks.setLong(point + 8, 42);
			assertThat(blocks.getLong(point + 8)).isEqualTo(42);
		}
	}

	static class Pet {

		String name;

		final List<String> tags = new ArrayList<>();

	}

}
