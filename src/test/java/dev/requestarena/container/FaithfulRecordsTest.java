package dev.requestarena.container;

import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Stream;

import javax.tools.ToolProvider;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

@SuppressWarnings({ "ArrayRecordComponent", "NullOptional", "UndefinedEquals" })
class FaithfulRecordsTest {

	private static final String TEXT = "x".repeat(99);

	private final TestResource memory = new TestResource();

	private final Allocator<Byte> allocator = Duel.dirty(this.memory);

	@AfterEach
	void nothingLeaks() {
		this.memory.close();
	}

	@SuppressWarnings("unchecked")
	private static ElementType<Object> typeOf(Object value) {
		return (ElementType<Object>) ElementTypes.of(value.getClass());
	}

	static Stream<Arguments> aRecordThatWouldChangeIsRefusedByName() {
		Cents cents = new Cents(5);
		return Stream.of(arguments(cents, "Cents.price"), arguments(new Swapped(1, 2), "Swapped.a"),
				arguments(new Numbered(TEXT, 0), "Numbered.id"), arguments(new Doubled(new int[] { 1 }), "Doubled.all"),
				arguments(new Once(TEXT), "Once"), arguments(new Sorted(new ArrayList<>(List.of(TEXT))), "Sorted"),
				arguments(new Deep(TEXT, cents, null, null, null), "Cents.price"),
				arguments(new Deep(TEXT, null, List.of(new Cents(0), cents), null, null), "Cents.price"),
				arguments(new Deep(TEXT, null, null, Map.of(cents, TEXT), null), "Cents.price"),
				arguments(new Deep(TEXT, null, null, null, Optional.of(cents)), "Cents.price"));
	}

	@ParameterizedTest(name = "{index} {1}")
	@MethodSource
	void aRecordThatWouldChangeIsRefusedByName(Object value, String name) {
		try (var vector = new PmrVector<>(typeOf(value), this.allocator);
				var map = new PmrHashMap<>(typeOf(value), LONG, this.allocator)) {
			long held = 0;
			for (int round = 0; round < 100; round++) {
				assertThatIllegalArgumentException().isThrownBy(() -> vector.add(value))
					.withMessageContainingAll("Cannot store " + name + ":", "static factory");
				held = (round == 0) ? this.memory.statistics().heldBytes() : held;
			}
			assertThat(this.memory.statistics().heldBytes()).isEqualTo(held);
			assertThatIllegalArgumentException().isThrownBy(() -> map.put(value, 1L)).withMessageContaining(name);
			assertThat(vector).isEmpty();
			assertThat(map).isEmpty();
		}
	}

	@Test
	void jsonNamesTheComponentAndTheRemedy() {
		var reader = JsonMapper.builder()
			.addModule(new PmrJsonModule())
			.build()
			.readerFor(new TypeReference<PmrVector<Cents>>() {
			})
			.withAttribute(Allocator.class, this.allocator);
		assertThatExceptionOfType(MismatchedInputException.class).isThrownBy(() -> reader.readValue("[{\"price\":5}]"))
			.withMessageContainingAll("Cents.price", "static factory");
	}

	@Test
	void aMaskingAccessorLosesNothing() {
		try (var set = new PmrHashSet<>(ElementTypes.of(Card.class), this.allocator)) {
			set.addAll(List.of(new Card("1111-9"), new Card("2222-9")));
			assertThat(set).containsExactlyInAnyOrder(new Card("1111-9"), new Card("2222-9"));
		}
	}

	@Test
	void aConstructorMayCheckTrimDefaultAndCopy() {
		var millis = ElementTypes.mapped(Instant.class, LONG, Instant::toEpochMilli, Instant::ofEpochMilli);
		try (var vector = new PmrVector<>(ElementTypes.of(Tidy.class, millis), this.allocator)) {
			Tidy tidy = new Tidy(" a ", null, Set.of("b", "c"), new byte[] { 1 }, Double.NaN,
					Instant.ofEpochSecond(1, 1));
			vector.add(tidy);
			assertThat(vector.getFirst()).usingRecursiveComparison()
				.ignoringFields("at", "tags", "score")
				.isEqualTo(tidy);
			assertThat(vector.getFirst().at()).isEqualTo(Instant.ofEpochSecond(1));
			assertThat(vector.indexOf(vector.getFirst())).isZero();
		}
	}

	@Test
	void aConstructorMayCopyACollectionToASetAndCheckAContainer() {
		record Basket(Collection<Integer> ids, PmrHashMap<String, Long> counts) {
			Basket {
				ids = Set.copyOf(ids);
				Objects.requireNonNull(counts.get("a"));
			}
		}
		try (var counts = new PmrHashMap<>(ElementTypes.STRING, LONG, this.allocator);
				var baskets = new PmrVector<>(ElementTypes.of(Basket.class), this.allocator)) {
			counts.put("a", 1L);
			Random random = new Random(1);
			for (int round = 0; round < 50; round++) {
				Basket basket = new Basket(random.ints(20).boxed().toList(), counts);
				baskets.add(basket);
				assertThat(baskets.getLast().ids()).isEqualTo(basket.ids());
				assertThat(baskets.indexOf(basket)).isEqualTo(round);
			}
		}
	}

	@Test
	void onlyARecordWithItsOwnConstructorPaysForTheTrial() {
		record Wide(long a, double b, int c, String d, long e) {
		}
		assertThat(List.of(ElementTypes.of(Wide.class), ElementTypes.of(Card.class), ElementTypes.pair(LONG, LONG)))
			.allMatch((type) -> ((RecordType<?>) type).isPlain());
	}

	@Test
	void aComponentWriteObeysTheConstructor() {
		var type = ElementTypes.of(Range.class);
		var name = Component.of(type, "name", String.class);
		var from = Component.of(type, "from", long.class);
		var to = Component.of(type, "to", double.class);
		try (var ranges = new PmrVector<>(type, this.allocator);
				var prices = new PmrVector<>(ElementTypes.of(Cents.class), this.allocator)) {
			ranges.add(new Range("a", 1, 2));
			ranges.set(0, name, " " + TEXT);
			assertThat(ranges.get(0, name)).isEqualTo(TEXT);
			ranges.setLong(0, from, 5);
			assertThatIllegalArgumentException().isThrownBy(ranges::getFirst).withMessage("backwards");
			ranges.setDouble(0, to, 6.5);
			assertThat(ranges.indexOf(new Range(TEXT, 5, 7))).isZero();
			prices.add(new Cents(0));
			var price = Component.of(ElementTypes.of(Cents.class), "price", long.class);
			assertThatIllegalArgumentException().isThrownBy(() -> prices.setLong(0, price, 5))
				.withMessageContaining("Cents.price");
			assertThat(prices).containsExactly(new Cents(0));
		}
	}

	@Test
	void inAClosedModuleAnAccessorMayCopyButNotMask(@TempDir Path folder) throws Exception {
		String module = Files.writeString(folder.resolve("module-info.java"), "module shut { exports shut; }")
			.toString();
		String source = Files.writeString(folder.resolve("Shut.java"), """
				package shut;
				public interface Shut {
					record Masked(String pin) { public String pin() { return "****"; } }
					record Copied(int[] all) { public int[] all() { return all.clone(); } }
					record Plain(String text) { }
					Object[] VALUES = { new Masked("1234"), new Copied(new int[] { 1 }), new Plain("a") };
				}""").toString();
		Path classes = folder.resolve("shut");
		assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-d", classes.toString(), module, source))
			.isZero();
		ModuleLayer boot = ModuleLayer.boot();
		Object[] values = (Object[]) boot
			.defineModulesWithOneLoader(
					boot.configuration().resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("shut")), null)
			.findLoader("shut")
			.loadClass("shut.Shut")
			.getField("VALUES")
			.get(null);
		try (var masked = new PmrVector<>(typeOf(values[0]), this.allocator)) {
			assertThatIllegalArgumentException().isThrownBy(() -> masked.add(values[0]))
				.withMessageContainingAll("Masked", "pin", "Open its package");
		}
		for (Object value : List.of(values[1], values[2])) {
			try (var vector = new PmrVector<>(typeOf(value), this.allocator)) {
				vector.add(value);
				assertThat(vector.indexOf(value)).isZero();
			}
		}
	}

	static Stream<IntFunction<Object>> arraysAreEqualByTheirContentsAtAnyDepth() {
		record Values(Map<String, byte[]> all) {
		}
		record Keys(Map<int[], String> all) {
		}
		record Members(Set<long[]> all) {
		}
		record Far(List<Optional<Set<Map<Pair<String, byte[]>, List<String[][]>>>>> all) {
		}
		return Stream.of((n) -> new Values(Map.of("a", new byte[] { (byte) n }, "b", new byte[0])),
				(n) -> new Keys(Map.of(new int[] { n }, "a", new int[] { 9 }, "a")),
				(n) -> new Members(
						new HashSet<>(Arrays.asList(new long[] { 1 }, new long[] { n }, new long[] { 2 }, null))),
				(n) -> new Far(List.of(Optional.of(Set.of(Map.of(new Pair<>("a", new byte[1]),
						Collections.singletonList(new String[][] { { "n" + n } })))))));
	}

	@ParameterizedTest(name = "{index}")
	@MethodSource
	void arraysAreEqualByTheirContentsAtAnyDepth(IntFunction<Object> make) {
		try (var set = new PmrHashSet<>(typeOf(make.apply(1)), this.allocator);
				var vector = new PmrVector<>(typeOf(make.apply(1)), this.allocator)) {
			Stream.of(1, 2, 1, 2).map(make::apply).forEach(set::add);
			assertThat(set).hasSize(2).allMatch(set::contains);
			vector.addAll(List.of(make.apply(1), make.apply(2)));
			assertThat(Stream.of(1, 2, 3).map(make::apply).map(vector::indexOf)).containsExactly(0, 1, -1);
		}
	}

	record Cents(long price) {
		Cents {
			price *= 100;
		}
	}

	record Swapped(int a, int b) {
		Swapped(int a, int b) {
			this.a = b;
			this.b = a;
		}
	}

	record Numbered(String name, long id) {

		static final AtomicLong NEXT = new AtomicLong();

		Numbered {
			id += NEXT.incrementAndGet();
		}
	}

	record Doubled(int[] all) {
		Doubled {
			all[0] *= 2;
		}
	}

	record Once(String name) {
		Once {
			if (name.endsWith("!")) {
				throw new IllegalStateException("already marked");
			}
			name += "!";
		}
	}

	record Sorted(List<String> names) {
		Sorted {
			Collections.sort(names);
		}
	}

	record Deep(String text, Cents one, List<Cents> list, Map<Cents, String> map, Optional<Cents> maybe) {
	}

	record Card(String number) {
		@Override
		public String number() {
			return "****" + this.number.substring(4);
		}
	}

	record Tidy(String name, Integer count, Set<String> tags, byte[] bytes, double score, Instant at) {
		Tidy {
			name = name.strip();
			count = (count != null) ? count : 1;
			tags = Set.copyOf(tags);
			bytes = bytes.clone();
		}

		@Override
		public byte[] bytes() {
			return this.bytes.clone();
		}
	}

	record Range(String name, long from, double to) {
		Range {
			if (from > to) {
				throw new IllegalArgumentException("backwards");
			}
			name = name.strip();
			to = Math.ceil(to);
		}
	}

}
