package dev.requestarena.container;

import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.internal.derive.Nesting;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

@SuppressWarnings({ "JavaUtilDate", "JdkObsolete", "UnusedVariable", "NonApiType" })
class ClassElementsTest {

	/** A block of this size has a page of its own, which the resource then counts. */
	private static final String LARGE = "x".repeat(70_000);

	@AutoClose
	private final TestResource memory = new TestResource();

	private final PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(this.memory);

	private <T> PmrVector<T> vector(Class<T> type) {
		return new PmrVector<>(ElementTypes.of(type), this.allocator);
	}

	@ParameterizedTest(name = "{index}")
	@MethodSource
	@SuppressWarnings("unchecked")
	<T> void aValueReadsBackAsItsOwnClassAndAsAnObject(T value) {
		this.memory.scribble(true);
		for (Class<?> declared : List.of(value.getClass(), Object.class)) {
			try (PmrVector<T> vector = vector((Class<T>) declared); PmrVector<T> copy = vector((Class<T>) declared)) {
				vector.add(value);
				copy.assign(vector);
				assertThat(copy.getFirst()).hasSameClassAs(value)
					.usingRecursiveComparison()
					.withEqualsForType(Date::equals, Date.class)
					.isEqualTo(value);
				assertThat(copy.indexOf(value)).isZero();
			}
		}
	}

	static Stream<Object> aValueReadsBackAsItsOwnClassAndAsAnObject() {
		Dog dog = new Dog();
		dog.id = 7L;
		dog.name = LARGE;
		((Animal) dog).name = "shadowed";
		dog.tricks.add("sit");
		dog.friend = new Animal();
		Timestamp precise = Timestamp.from(Instant.ofEpochSecond(-5, 123_456_789));
		return Stream.of(dog, new Animal(), new Money("1.50 EUR"),
				new Sum(new Literal(1), new Sum(Zero.INSTANCE, null)), new Chain(1, new Chain(2, null)),
				new Parcel.Builder().label("glass").build(), new Holder(new int[] { 1 }),
				new Holder(new Animal[] { dog, null }), new Holder(Optional.of(dog)),
				new Holder(Map.of("a", Arrays.asList(1, 2L, 3.5, null, "b", Map.of()))), new Holder(TimeUnit.DAYS),
				new Holder(Mood.ODD), new Holder(ZoneId.of("Europe/Oslo")), new Holder(StandardCharsets.UTF_16),
				new Dates(new Date(1), new java.sql.Date(2), new Time(3), precise), precise, URI.create("a:b#%7E"),
				Locale.CANADA_FRENCH, Locale.ROOT, Locale.of("en_US"), Locale.of("no", "NO", "NY"),
				Locale.forLanguageTag("sr-Latn-RS-u-nu-thai"), Currency.getInstance("NOK"));
	}

	@Test
	void aConstructorsDefaultIsNotRolledAgainAndItsNullStaysNull() {
		Animal animal = new Animal();
		animal.notes = null;
		try (var animals = vector(Animal.class)) {
			animals.add(animal);
			assertThat(animals.getFirst().key).isEqualTo(animal.key);
			assertThat(animals.getFirst().notes).isNull();
			assertThat(animals.emplace().notes).isEmpty();
		}
	}

	@Test
	void aClassesOwnConstantComesBackAsItself() {
		try (var terms = vector(Term.class); var zeros = vector(Zero.class)) {
			terms.add(Zero.INSTANCE);
			zeros.add(Zero.INSTANCE);
			assertThat(terms.getFirst()).isSameAs(Zero.INSTANCE).isSameAs(zeros.getFirst());
		}
	}

	@Test
	void aCollectionComesBackAsItsKindAndInItsOrder() {
		Shelf shelf = new Shelf();
		try (var shelves = vector(Shelf.class)) {
			shelves.add(shelf);
			Shelf read = shelves.getFirst();
			assertThat(read.hashed).containsExactlyElementsOf(shelf.hashed);
			assertThat(read.sorted).isInstanceOf(TreeSet.class).isEqualTo(shelf.sorted);
			assertThat(read.byName).isInstanceOf(TreeMap.class).isEqualTo(shelf.byName);
			assertThat(read.linked).isInstanceOf(LinkedList.class).containsExactly("a", null);
			assertThat(read.waiting).containsExactly(2, 1);
			assertThat(read.days).isEqualTo(shelf.days);
			assertThat(read.hours).isEqualTo(shelf.hours);
			assertThat(read.fixed).isUnmodifiable().containsExactly("a");
		}
	}

	@Test
	void aClassIsEqualByItsEqualsOrElseByItsFields() {
		try (var set = new PmrHashSet<>(ElementTypes.of(Object.class), this.allocator)) {
			Stream
				.of(new Holder("a"), new Holder("a"), new Holder("b"), new Money("1.0 EUR"), new Money("1.00 EUR"), 1,
						1L, List.of(1), new LinkedList<>(List.of(1)), Set.of(1), Map.of(1, 2, 3, 4),
						new TreeMap<>(Map.of(3, 4, 1, 2)))
				.forEach(set::add);
			assertThat(set.size()).isEqualTo(8);
			assertThat(set.contains(Thread.currentThread())).isFalse();
		}
	}

	@Test
	void typesThatWereDerivedApartReadEachOthersElements() {
		var text = ElementTypes.mapped(Pattern.class, ElementTypes.STRING, Pattern::pattern, Pattern::compile);
		try (var first = new PmrVector<>(ElementTypes.of(Holder.class, text), this.allocator);
				var second = new PmrVector<>(ElementTypes.of(Holder.class, text), this.allocator)) {
			first.add(new Holder(Pattern.compile("a")));
			second.add(new Holder(new Literal(4)));
			first.swap(second);
			assertThat(first.getFirst().value).isEqualTo(new Literal(4));
			assertThat(second.getFirst().value).isInstanceOf(Pattern.class).hasToString("a");
		}
	}

	@Test
	void aRecursiveRecordHasOneTypeInsideItselfAndOutside() {
		record Tree(int number, PmrVector<Tree> children) {
		}
		try (var forest = vector(Tree.class); var children = vector(Tree.class)) {
			children.add(new Tree(2, null));
			forest.add(new Tree(1, children));
			assertThat(forest.getFirst().children()).containsExactly(new Tree(2, null));
		}
	}

	@ParameterizedTest(name = "{1}")
	@MethodSource
	void whatCannotBeCopiedIsRefusedWithItsPathAndLeavesNothing(Object value, String reason) {
		try (var vector = vector(Labelled.class)) {
			long held = 0;
			for (int round = 0; round < 60; round++) {
				assertThatIllegalArgumentException()
					.isThrownBy(() -> vector.add(new Labelled(LARGE, new Holder(value))))
					.withMessageContainingAll("Labelled.holder > Holder.value", reason);
				held = (round == 1) ? this.memory.statistics().heldBytes() : held;
			}
			assertThat(vector).isEmpty();
			assertThat(this.memory.statistics().heldBytes()).isEqualTo(held);
		}
	}

	static Stream<Arguments> whatCannotBeCopiedIsRefusedWithItsPathAndLeavesNothing() {
		Dog dog = new Dog();
		dog.friend = dog;
		List<Object> itself = new ArrayList<>();
		itself.add(itself);
		Object proxy = Proxy.newProxyInstance(Titled.class.getClassLoader(), new Class<?>[] { Titled.class },
				(_, _, _) -> null);
		Titled lambda = () -> "a";
		return Stream
			.of(arguments(dog, "Dog.friend: it leads back to the Dog"), arguments(new Holder(itself), "cycle"),
					arguments(new Holder(proxy), "is a proxy"), arguments(lambda, "lambda"),
					arguments(InputStream.nullInputStream(), "java.io.InputStream"),
					arguments(Thread.currentThread(), "thread"), arguments(new Guarded(), "Guarded.lock"),
					arguments(new Object(), "lock"), arguments(new IdentityHashMap<>(), "IdentityHashMap"),
					arguments(new TreeSet<String>(Comparator.reverseOrder()), "comparator"),
					arguments(new Holder(chain(100_000)), "objects deep"))
			.map((each) -> arguments(Named.of("value", each.get()[0]), each.get()[1]));
	}

	@Test
	void aFieldThatCanNeverBeStoredIsRefusedWithTheType() {
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Guarded.class))
			.withMessageContainingAll("Guarded.lock", "java.util.concurrent.locks.Lock", "ElementTypes.mapped");
		assertThatIllegalArgumentException().isThrownBy(() -> ElementTypes.of(Inner.class))
			.withMessageContainingAll("Inner", "static");
	}

	@Test
	void aClassThatCannotBeMadeAgainIsRefusedWhenItIsAdded() {
		try (var vector = vector(Object.class)) {
			assertThatIllegalArgumentException().isThrownBy(() -> vector.add(new Parsed("1:2")))
				.withMessageContainingAll("Parsed", "constructor without parameters");
			assertThatIllegalArgumentException().isThrownBy(() -> vector.add(new Appending(new ArrayList<>())))
				.withMessageContainingAll("Appending.log", "constructor without parameters");
		}
	}

	@Test
	void theDeepestValueThatIsTakenFitsAUsualStack() throws Exception {
		FutureTask<Integer> depth = new FutureTask<>(() -> {
			Dog top = new Dog();
			for (int i = 1; i < Nesting.MAX_DEPTH; i++) {
				Dog parent = new Dog();
				parent.puppies.add(top);
				top = parent;
			}
			try (var dogs = vector(Dog.class)) {
				dogs.add(top);
				int levels = 1;
				for (Dog dog = dogs.getFirst(); !dog.puppies.isEmpty(); dog = dog.puppies.getFirst()) {
					levels++;
				}
				return levels * dogs.size();
			}
		});
		Thread.ofPlatform().stackSize(Long.getLong("stack", 1024) * 1024).start(depth);
		assertThat(depth.get()).isEqualTo(Nesting.MAX_DEPTH);
	}

	@Test
	void anAddThatRunsOutOfMemoryLeavesNothing() {
		Dog dog = new Dog();
		dog.name = LARGE;
		dog.tricks.addAll(List.of(LARGE, LARGE));
		dog.notes.put("a", List.of(LARGE));
		try (var dogs = vector(Dog.class)) {
			dogs.add(dog);
			dogs.erase(0, 1);
			long blocks = this.memory.outstandingBlocks();
			for (int failing = 1; failing <= 4; failing++) {
				this.memory.failAllocation(failing);
				assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> dogs.add(dog));
				assertThat(this.memory.outstandingBlocks()).isEqualTo(blocks);
			}
		}
	}

	private static Chain chain(int length) {
		Chain chain = null;
		for (int i = 0; i < length; i++) {
			chain = new Chain(i, chain);
		}
		return chain;
	}

	abstract static class Identified<I> {

		I id;

		final UUID key = UUID.randomUUID();

	}

	static class Animal extends Identified<Long> {

		private String name;

		Map<String, Object> notes = new HashMap<>();

	}

	@SuppressWarnings("HidingField")
	static class Dog extends Animal {

		String name;

		final List<String> tricks = new ArrayList<>();

		final List<Dog> puppies = new ArrayList<>();

		Animal friend;

		transient int barks = 3;

	}

	static final class Money {

		final BigDecimal amount;

		final Currency currency;

		Money(String text) {
			this(new BigDecimal(text.substring(0, text.indexOf(' '))),
					Currency.getInstance(text.substring(text.indexOf(' ') + 1)));
		}

		private Money(BigDecimal amount, Currency currency) {
			this.currency = Objects.requireNonNull(currency);
			this.amount = Objects.requireNonNull(amount);
		}

		@Override
		public boolean equals(Object other) {
			return other instanceof Money that && this.amount.compareTo(that.amount) == 0;
		}

		@Override
		public int hashCode() {
			return this.amount.intValue();
		}

	}

	static final class Parcel {

		final String label;

		private Parcel(Builder builder) {
			this.label = Objects.requireNonNull(builder.label);
		}

		static final class Builder {

			private String label;

			Builder label(String label) {
				this.label = label;
				return this;
			}

			Parcel build() {
				return new Parcel(this);
			}

		}

	}

	static final class Parsed {

		final int minutes;

		Parsed(String time) {
			this.minutes = Integer.parseInt(time, time.indexOf(':') + 1, time.lastIndexOf(':') + 2, 10)
					+ Integer.parseInt(time.substring(0, time.indexOf(':')));
		}

	}

	static final class Appending {

		final List<String> log;

		Appending(List<String> log) {
			log.add("made");
			this.log = log;
		}

	}

	static final class Holder {

		final Object value;

		Holder(Object value) {
			this.value = value;
		}

	}

	static class Shelf {

		Set<String> hashed = new HashSet<>(List.of("z", "a", "m"));

		SortedSet<String> sorted = new TreeSet<>(this.hashed);

		Map<String, Integer> byName = new TreeMap<>(Map.of("b", 1));

		Collection<String> linked = new LinkedList<>(Arrays.asList("a", null));

		Deque<Integer> waiting = new ArrayDeque<>(List.of(2, 1));

		EnumSet<DayOfWeek> days = EnumSet.of(DayOfWeek.MONDAY);

		EnumMap<DayOfWeek, LinkedHashMap<String, ?>> hours = new EnumMap<>(
				Map.of(DayOfWeek.FRIDAY, new LinkedHashMap<>(Map.of("from", 9))));

		List<String> fixed = List.of("a");

	}

	static class Guarded {

		final Lock lock = new ReentrantLock();

	}

	class Inner {

		Object outer() {
			return ClassElementsTest.this;
		}

	}

	public interface Titled {

		String name();

	}

	enum Mood {

		ODD {
			@Override
			public String toString() {
				return "odd";
			}
		}

	}

	sealed interface Term {

	}

	record Literal(long value) implements Term {
	}

	record Sum(Term left, Term right) implements Term {
	}

	static final class Zero implements Term {

		static final Zero INSTANCE = new Zero();

	}

	record Chain(int number, Chain next) {
	}

	record Dates(Date plain, Date day, Date time, Date stamp) {
	}

	record Labelled(String label, Holder holder) {
	}

}
