package dev.requestarena.container;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.BYTE;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

// A null Optional must come back as it went in.
@SuppressWarnings("NullOptional")
class OrdinaryRecordsTest {

	private static final String LONG_TEXT = "ü".repeat(40);

	private final TestResource memory = new TestResource();

	private final Allocator<Byte> allocator = Duel.dirty(this.memory);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	static Stream<Object> values() {
		ZonedDateTime twice = LocalDateTime.parse("2024-10-27T02:30").atZone(ZoneId.of("Europe/Berlin"));
		return Stream.of(new BigDecimal("1.50"), new BigDecimal("-1E+400"), new BigDecimal("0.000"),
				new BigDecimal("999999999999999999"), new BigDecimal("1000000000000000000"),
				new BigDecimal("-9223372036854775809.5"), BigDecimal.valueOf(7, Integer.MIN_VALUE),
				BigDecimal.valueOf(-7, Integer.MAX_VALUE), BigInteger.TWO.pow(300).negate(), BigInteger.ZERO,
				new UUID(-1, 2), Instant.MIN, Instant.MAX, LocalDate.MIN, LocalTime.MAX, LocalDateTime.MAX,
				OffsetDateTime.MIN, OffsetTime.MAX, twice, twice.withLaterOffsetAtOverlap(),
				twice.withZoneSameInstant(ZoneOffset.UTC), Duration.ofNanos(-1), Period.of(1, -14, 40), Year.of(-5),
				YearMonth.of(2024, 2), MonthDay.of(12, 31), ZoneOffset.ofHours(-7), OptionalInt.of(3),
				OptionalLong.empty(), OptionalDouble.of(Double.NaN), new long[] { 1, -2, 3 }, new int[0],
				new short[] { -1 }, new char[] { 'é' }, new float[] { -0f }, new double[] { Double.NaN },
				new boolean[] { true, false }, Named.of("String[]", new String[] { "a", null, LONG_TEXT }), full(),
				empty());
	}

	private static Invoice full() {
		Map<String, List<Integer>> scores = new LinkedHashMap<>();
		scores.put(LONG_TEXT, Arrays.asList(1, null, 3, 4, 5, 6, 7, 8, null, 10));
		scores.put(null, null);
		return new Invoice(new UUID(1, 2), LONG_TEXT, new BigDecimal("12.30"), LocalDate.of(2024, 2, 29),
				DayOfWeek.MONDAY, false, 0L, Optional.of(LONG_TEXT),
				List.of(new Item(LONG_TEXT, null), new Item(null, Instant.EPOCH)), Set.of("a", LONG_TEXT), scores,
				new Item("b", null));
	}

	private static Invoice empty() {
		return new Invoice(null, null, null, null, null, null, null, null, null, null, null, null);
	}

	@ParameterizedTest
	@MethodSource("values")
	@SuppressWarnings("unchecked")
	void aValueComesBackEqualAndIsFoundAgain(Object value) {
		ElementType<Object> type = (ElementType<Object>) ElementTypes.of(value.getClass());
		try (var set = new PmrHashSet<>(type, this.allocator); var vector = new PmrVector<>(type, this.allocator)) {
			set.add(value);
			Object read = set.iterator().next();
			assertThat(read).isEqualTo(value);
			assertThat(set.add(read)).isFalse();
			assertThat(set.remove(value)).isTrue();
			assertThat(vector.emplace()).isInstanceOf(value.getClass());
		}
	}

	@Test
	void nullEmptyAndScaleAreToldApart() {
		record Price(BigDecimal amount, Optional<String> note, List<String> tags) {
		}
		List<Price> prices = List.of(new Price(null, null, null), new Price(null, Optional.empty(), null),
				new Price(null, Optional.of(""), null), new Price(null, null, List.of()),
				new Price(null, null, Collections.singletonList(null)), new Price(null, null, List.of("")),
				new Price(new BigDecimal("1.0"), null, null), new Price(new BigDecimal("1.00"), null, null));
		try (var vector = new PmrVector<>(ElementTypes.of(Price.class), this.allocator)) {
			vector.addAll(prices);
			assertThat(vector).containsExactlyElementsOf(prices);
			assertThat(prices.stream().map(vector::lastIndexOf)).containsExactly(0, 1, 2, 3, 4, 5, 6, 7);
			assertThatExceptionOfType(UnsupportedOperationException.class)
				.isThrownBy(() -> vector.get(3).tags().add("lost"));
		}
	}

	@Test
	void setsAndMapsKeepTheirOrderAndAreEqualInAny() {
		record Tags(Set<String> tags, Map<String, Integer> counts) {
		}
		TreeMap<String, Integer> counts = new TreeMap<>(Map.of("a", 1, "b", 2));
		try (var set = new PmrHashSet<>(ElementTypes.of(Tags.class), this.allocator)) {
			set.add(new Tags(counts.descendingKeySet(), counts.descendingMap()));
			assertThat(set.contains(new Tags(counts.keySet(), counts))).isTrue();
			assertThat(set).hasToString("[Tags[tags=[b, a], counts={b=2, a=1}]]");
		}
	}

	@Test
	void replacingARecordReusesAllThatItOwnedEvenIfThatFails() {
		try (var vector = new PmrVector<>(ElementTypes.of(Invoice.class), this.allocator)) {
			Invoice bad = new Invoice(null, LONG_TEXT, null, null, null, null, null, null,
					List.of(new Item(LONG_TEXT, null), new Item("\ud800", null)), null, null, null);
			vector.add(full());
			long held = 0;
			for (int round = 0; round < 500; round++) {
				vector.replace(0, (round % 3 == 0) ? empty() : full());
				assertThatIllegalArgumentException().isThrownBy(() -> vector.replace(0, bad));
				held = (round == 10) ? this.memory.statistics().heldBytes() : held;
			}
			assertThat(vector).containsExactly(full());
			assertThat(this.memory.statistics().heldBytes()).isPositive().isEqualTo(held);
		}
	}

	@Test
	void aMappedClassKeepsItsEqualityAtAnyDepth() {
		record Page(List<URI> links) {
		}
		ElementType<URI> uri = ElementTypes.mapped(URI.class, STRING, URI::toString, URI::create);
		record Crew(List<Thread> workers) {
		}
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Crew.class))
			.withMessageContainingAll("Crew.workers", "java.lang.Thread", "ElementTypes.mapped");
		try (var pages = new PmrHashSet<>(ElementTypes.of(Page.class, uri), this.allocator)) {
			pages.add(new Page(List.of(URI.create("http://EXAMPLE.org/a"))));
			assertThat(pages.contains(new Page(List.of(URI.create("http://example.org/a"))))).isTrue();
			assertThat(pages.contains(new Page(List.of(URI.create("http://example.org/A"))))).isFalse();
		}
	}

	@Test
	void aFinalEqualsThatSomeoneWroteIsObeyed() {
		record Key(int id, String note) {
			@Override
			public final boolean equals(Object other) {
				return other instanceof Key that && this.id == that.id;
			}

			@Override
			public final int hashCode() {
				return this.id;
			}
		}
		record Outer(Key key) {
		}
		try (var set = new PmrHashSet<>(ElementTypes.of(Outer.class), this.allocator)) {
			set.addAll(List.of(new Outer(new Key(1, "a")), new Outer(new Key(1, "b")), new Outer(new Key(2, "a"))));
			assertThat(set).hasSize(2);
		}
	}

	@Test
	void anElementAlignedToSixteenLiesSoInEveryContainer() {
		ElementType<Long> wide = new ElementType<>(Long.class, 16, 16) {
			@Override
			public void construct(Store store, long at, Long value) {
				assertThat((PageTable.of(store).page(at).address() + PageTable.offset(at)) % 16).isZero();
				store.setLong(at, value);
			}

			@Override
			public Long read(Store store, long at) {
				return store.getLong(at);
			}
		};
		try (var arena = new MonotonicBufferResource(this.memory)) {
			var source = PolymorphicAllocator.of(arena);
			var nested = new PmrHashMap<>(STRING, PmrVector.elementType(wide), source);
			var pairs = new PmrVector<>(ElementTypes.pair(BYTE, wide), source);
			List<Collection<Long>> all = List.of(new PmrVector<>(wide, source), new PmrList<>(wide, source),
					new PmrTreeSet<>(wide, source), new PmrHashMultiset<>(wide, source));
			for (long i = 0; i < 3000; i++) {
				long value = i;
				arena.allocate(1, 1);
				all.forEach((each) -> each.add(value));
				nested.getOrCreate("k".repeat((int) i % 50)).add(i);
				pairs.add(new Pair<>((byte) 1, i));
			}
			assertThat(all).allMatch((each) -> each.size() == 3000);
			assertThat(pairs.getLast()).isEqualTo(new Pair<>((byte) 1, 2999L));
		}
	}

	record Item(String name, Instant shipped) {
	}

	record Invoice(UUID id, String customer, BigDecimal total, LocalDate due, DayOfWeek day, Boolean paid, Long number,
			Optional<String> note, List<Item> items, Set<String> tags, Map<String, List<Integer>> scores, Item gift) {
	}

}
