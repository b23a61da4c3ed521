package dev.requestarena.container;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class PmrCollectorsTest {

	private static final List<Order> ORDERS = IntStream.range(0, 5000)
		.mapToObj((i) -> new Order(i, "c" + i % 37))
		.toList();

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void resultsAreThoseOfTheJdksCollectors(boolean parallel) {
		try (var arena = new MonotonicBufferResource(); var _ = MemoryResources.scopedDefault(arena)) {
			arena.share();
			PmrVector<Order> vector = orders(parallel).collect(PmrCollectors.toVector(Order.class));
			assertThat(vector).isEqualTo(ORDERS);
			assertThat(vector.allocator()).isEqualTo(PolymorphicAllocator.of(arena));
			assertThat(orders(parallel).map(Order::customer).collect(PmrCollectors.toSet(String.class)))
				.isEqualTo(ORDERS.stream().map(Order::customer).collect(Collectors.toSet()));
			assertThat(
					orders(parallel).collect(PmrCollectors.toMap(Long.class, Order.class, Order::id, (each) -> each)))
				.isEqualTo(ORDERS.stream().collect(Collectors.toMap(Order::id, (each) -> each)));
			assertThat(orders(parallel).collect(PmrCollectors.toMap(String.class, String.class, Order::customer,
					(each) -> "" + each.id(), String::concat)))
				.isEqualTo(ORDERS.stream()
					.collect(Collectors.toMap(Order::customer, (each) -> "" + each.id(), String::concat)));
		}
	}

	@Test
	void aGivenAllocatorIsUsedAndAnEmptyStreamGivesAnEmptyContainer() {
		try (var arena = new MonotonicBufferResource()) {
			PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(arena);
			PmrVector<Long> none = Stream.<Long>empty().collect(PmrCollectors.toVector(ElementTypes.LONG, allocator));
			assertThat(none).isEmpty();
			assertThat(none.allocator()).isEqualTo(allocator);
			assertThat(Stream.of("a").collect(PmrCollectors.toSet(String.class, allocator)).allocator())
				.isEqualTo(allocator);
		}
	}

	@Test
	void aKeyThatOccursTwiceIsNamed() {
		try (var arena = new MonotonicBufferResource(); var _ = MemoryResources.scopedDefault(arena)) {
			assertThatIllegalStateException()
				.isThrownBy(() -> ORDERS.stream()
					.collect(PmrCollectors.toMap(String.class, Long.class, Order::customer, Order::id)))
				.withMessageContaining("c0 occurs twice");
		}
	}

	private static Stream<Order> orders(boolean parallel) {
		return parallel ? ORDERS.parallelStream() : ORDERS.stream();
	}

	record Order(long id, String customer) {
	}

}
