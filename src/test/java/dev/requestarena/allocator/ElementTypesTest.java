package dev.requestarena.allocator;

import java.time.DayOfWeek;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class ElementTypesTest {

	/** A block of this size has a page of its own, which the resource then counts. */
	private static final String LARGE = "x".repeat(70_000);

	@AutoClose
	private final TestResource resource = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.resource);

	@ParameterizedTest(name = "{index}")
	@MethodSource
	@SuppressWarnings("unchecked")
	<T> void aValueReadsBackAndMatchesOnlyItself(T value) {
		this.resource.scribble(true);
		ElementType<T> type = ElementTypes.of((Class<T>) value.getClass());
		Store store = new Store(this.allocator);
		long at = store.allocate(type.byteSize());
		type.construct(store, at, value);
		T read = type.read(store, at);
		T blank = type.defaultValue(store);
		assertThat(read).isEqualTo(value).isEqualTo(type.snapshot(store, at));
		assertThat(type.matches(store, at, value)).isTrue();
		assertThat(type.matches(store, at, blank)).isEqualTo(value.equals(blank));
		assertThat(type.matches(store, at, List.of())).isFalse();
		assertThat(type.hash(value, 7)).isEqualTo(type.hash(read, 7)).isNotEqualTo(type.hash(value, 8));
		store.release();
	}

	static Stream<Object> aValueReadsBackAndMatchesOnlyItself() {
		return Stream.of("", "fifteen bytes..", "sixteen bytes...", "nul\0", "żółć 😀", LARGE, DayOfWeek.SUNDAY,
				Character.UnicodeScript.UNKNOWN, ByteString.of((byte) -1, (byte) 0), new Empty(), Double.NaN, -0.0f,
				new Primitives(true, Byte.MIN_VALUE, Short.MIN_VALUE, '\uffff', -1, Long.MIN_VALUE, 0.1f, 0.1),
				new Nested(new Names("a", LARGE), DayOfWeek.FRIDAY, 7, new Pair<>("b", new Pair<>(1L, 'c'))));
	}

	@Test
	void aRecordIsPackedWithoutGaps() {
		assertThat(ElementTypes.of(Primitives.class).byteSize()).isEqualTo(32);
		assertThat(ElementTypes.of(Primitives.class).isTrivial()).isTrue();
		assertThat(ElementTypes.of(Names.class).isTrivial()).isFalse();
	}

	@Test
	void anUnsupportedComponentIsRefusedByName() {
		record Inner(int id, Iterable<String> tags) {
		}
		record Outer(Inner inner) {
		}
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Outer.class))
			.withMessageContainingAll("Outer.inner", "Inner.tags", "java.lang.Iterable");
	}

	@Test
	void aRecordThatContainsItselfWithEverNewArgumentsIsRefused() {
		record Growing<T>(Growing<Pair<T, T>> next) {
		}
		record Root(Growing<Long> growing) {
		}
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Root.class))
			.withMessageContaining("Growing.next");
	}

	@Test
	void componentTypesThatDoNotFitAreRefused() {
		assertThatIllegalArgumentException()
			.isThrownBy(() -> ElementTypes.ofRecord(Names.class, ElementTypes.STRING, ElementTypes.INT))
			.withMessageContaining("Names.last");
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.ofRecord(Names.class, ElementTypes.STRING))
			.withMessageContaining("2 components");
	}

	@Test
	void aRecordThatFailsHalfWayLeavesTheOldValueAndNoMemory() {
		try (Slots<Names> names = this.allocator.newObject(ElementTypes.of(Names.class), new Names("a", "b"))) {
			names.set(0, new Names("c", "d"));
			long blocks = this.resource.outstandingBlocks();
			assertThatIllegalArgumentException().isThrownBy(() -> names.set(0, new Names(LARGE, "\ud800")))
				.withMessageContaining("surrogate");
			this.resource.failAllocation(2);
			assertThatExceptionOfType(AllocationException.class)
				.isThrownBy(() -> names.set(0, new Names(LARGE, LARGE)));
			assertThat(names.get(0)).isEqualTo(new Names("c", "d"));
			assertThat(this.resource.outstandingBlocks()).isEqualTo(blocks);
		}
	}

	@Test
	void aRecordsOwnEqualityIsRespected() {
		record Id(int id, String note) {
			@Override
			public boolean equals(Object other) {
				return other instanceof Id that && this.id == that.id;
			}

			@Override
			public int hashCode() {
				return this.id;
			}
		}
		ElementType<Id> type = ElementTypes.of(Id.class);
		Store store = new Store(this.allocator);
		long at = store.allocate(type.byteSize());
		type.construct(store, at, new Id(1, "a"));
		assertThat(type.matches(store, at, new Id(1, "b"))).isTrue();
		assertThat(type.hash(new Id(1, "a"), 3)).isEqualTo(type.hash(new Id(1, "b"), 3));
		store.release();
	}

	@Test
	void textThatUtf8CannotHoldIsRefused() {
		assertThatIllegalArgumentException().isThrownBy(() -> this.allocator.newObject(ElementTypes.STRING, "ab\ud800"))
			.withMessageContaining("index 2");
	}

	@Test
	void pairsOfEqualTypesAreOneType() {
		assertThat(ElementTypes.pair(ElementTypes.INT, ElementTypes.STRING))
			.isEqualTo(ElementTypes.pair(ElementTypes.INT, ElementTypes.of(String.class)))
			.isNotEqualTo(ElementTypes.pair(ElementTypes.LONG, ElementTypes.STRING));
		assertThat(new Pair<>(1, "b")).isGreaterThan(new Pair<>(1, "a")).isLessThan(new Pair<>(2, "a"));
	}

	private record Empty() {
	}

	private record Primitives(boolean z, byte b, short s, char c, int i, long l, float f, double d) {
	}

	private record Names(String first, String last) {
	}

	private record Nested(Names names, DayOfWeek day, Integer boxed, Pair<String, Pair<Long, Character>> pair) {
	}

}
