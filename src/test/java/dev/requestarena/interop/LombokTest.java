package dev.requestarena.interop;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.NonNull;
import lombok.Singular;
import lombok.Value;
import lombok.experimental.SuperBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrVector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class LombokTest {

	@ParameterizedTest
	@MethodSource
	@SuppressWarnings("unchecked")
	<T> void aValueReadsBackAndIsFoundInASet(T value) {
		try (var set = new PmrHashSet<>(ElementTypes.of((Class<T>) value.getClass()))) {
			set.add(value);
			assertThat(set.add(value)).isFalse();
			assertThat(set.iterator().next()).isEqualTo(value).isNotSameAs(value);
		}
	}

	static Stream<Object> aValueReadsBackAndIsFoundInASet() {
		return Stream.of(new Point(1, 2), new Account("Ada"), Order.builder().customer("Ada").line("lamp").build(),
				Truck.builder().plate("AB 12").axles(3).build());
	}

	@Test
	void aFieldThatEqualsLeavesOutIsWrittenBack() {
		try (var accounts = new PmrVector<>(ElementTypes.of(Account.class))) {
			accounts.add(new Account("Ada"));
			accounts.forEach((account) -> account.setNote("seen"));
			assertThat(accounts.getFirst().getNote()).isEqualTo("seen");
		}
	}

	@Test
	void aCycleIsRefusedThoughItsHashCodeNeverEnds() {
		Link link = new Link();
		link.setNext(link);
		try (var links = new PmrHashSet<>(ElementTypes.of(Link.class))) {
			assertThatIllegalArgumentException().isThrownBy(() -> links.add(link))
				.withMessageContainingAll("Link", "cycle");
		}
	}

	@Data
	static class Link {

		private Link next;

	}

	@Value
	static class Point {

		int x;

		int y;

	}

	@Data
	static class Account {

		private final UUID id = UUID.randomUUID();

		@NonNull
		private String owner;

		@EqualsAndHashCode.Exclude
		private String note;

	}

	@Value
	@Builder
	@AllArgsConstructor
	static class Order {

		@Builder.Default
		UUID id = UUID.randomUUID();

		@NonNull
		String customer;

		@Singular
		List<String> lines;

	}

	@Data
	@SuperBuilder
	abstract static class Vehicle {

		@NonNull
		private final String plate;

	}

	@Value
	@SuperBuilder
	@EqualsAndHashCode(callSuper = true)
	static class Truck extends Vehicle {

		int axles;

	}

}
