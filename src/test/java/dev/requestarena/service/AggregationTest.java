package dev.requestarena.service;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;

import static dev.requestarena.service.Tables.DEFAULT;
import static dev.requestarena.service.Tables.assertMalformed;
import static dev.requestarena.service.Tables.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

class AggregationTest {

	private static final Aggregation SUM = Aggregation.groupBy("k").with(Operation.SUM, "v");

	private static final Aggregation EVERYTHING = SUM.with(Operation.MIN, "v")
		.with(Operation.MAX, "v")
		.with(Operation.MEAN, "v")
		.with(Operation.DISTINCT, "v");

	@Test
	void everyOperationIsWorkedOutForGroupsInFirstSeenOrder() {
		assertThat(DEFAULT.aggregate("k,v\nb,1\na,2.50\nb,1\nb,-4\na,\n", EVERYTHING)).isEqualTo("""
				k,count,v_sum,v_min,v_max,v_mean,v_distinct
				b,3,-2,-4,1,-0.66666666666666667,2
				a,2,2.50,2.50,2.50,2.5,1
				""");
	}

	@Test
	void severalKeysDoNotRunTogether() {
		assertThat(DEFAULT.aggregate("a,b\nx,yz\nxy,z\nx,yz\n,xyz\n", Aggregation.groupBy("a", "b")))
			.isEqualTo("a,b,count\nx,yz,2\nxy,z,1\n,xyz,1\n");
	}

	@Test
	void withNoKeyTheFileIsOneGroupEvenWithNoRows() {
		Aggregation total = Aggregation.groupBy().with(Operation.SUM, "v");
		assertThat(DEFAULT.aggregate("v\n0.1\n0.2\n", total)).isEqualTo("count,v_sum\n2,0.3\n");
		assertThat(DEFAULT.aggregate("v\n", total)).isEqualTo("count,v_sum\n0,\n");
		assertThat(DEFAULT.aggregate("k,v", SUM)).isEqualTo("k,count,v_sum\n");
	}

	@Test
	void keysAreNeverRetypedAndNaIsNamibia() {
		assertThat(DEFAULT.aggregate("k,v\n007,1\n7,1\n0E8,1\nNA,NA\n12345678901234567890123,N/A\n7,NULL\n7,NaN", SUM))
			.isEqualTo("k,count,v_sum\n007,1,1\n7,3,1\n0E8,1,1\nNA,1,\n12345678901234567890123,1,\n");
	}

	@Test
	void largeSumsDoNotWrap() {
		assertThat(DEFAULT.aggregate("k,v\n" + "a,99999999999999999\n".repeat(1000), SUM))
			.endsWith("a,1000,99999999999999999000\n");
		assertThat(DEFAULT.aggregate("k,v\na," + "9".repeat(37) + "8\na,1\n", SUM)).endsWith("9".repeat(38) + "\n");
	}

	@Test
	void anOverflowIsRefusedWhereItHappens() {
		String most = "9".repeat(38);
		for (String pair : List.of(most + "\na,1", most + "\na," + most, "-" + most + "\na,-1")) {
			assertMalformed(() -> DEFAULT.aggregate("k,v\na," + pair, SUM), 3, "overflows", "38 digits");
		}
		assertMalformed(() -> DEFAULT.aggregate("k,v\na,1" + most, SUM), 2, "38 digits");
		assertMalformed(() -> DEFAULT.aggregate("k,v\na,1e38", SUM), 2, "38 digits");
	}

	@Test
	void aCellThatIsNoNumberIsRefusedWithItsLineAndColumn() {
		TableException refusal = assertMalformed(() -> DEFAULT.aggregate("k,v\n\"a\nb\",1\n\nc,12 kg\n", SUM), 5,
				"'12 kg' is not a number");
		assertThat(refusal.members()).containsEntry("column", "v");
	}

	@Test
	void anUnknownColumnIsRefusedWithThoseThatExist() {
		TableException refusal = assertRefused(() -> DEFAULT.aggregate("k,w\na,1\n", SUM),
				TableException.Kind.BAD_PARAMETER, "no column 'v'");
		assertThat(refusal.members()).containsEntry("columns", List.of("k", "w"));
	}

	@Property(tries = 60, seed = "1")
	void resultsAgreeWithBigDecimal(@ForAll long seed) {
		Random random = new Random(seed);
		int bits = 1 + random.nextInt(90);
		int scales = 1 + random.nextInt(7);
		Map<String, List<BigDecimal>> groups = new LinkedHashMap<>();
		StringBuilder file = new StringBuilder("k,v\n");
		for (int row = random.nextInt(1500); row >= 0; row--) {
			String key = "key".repeat(random.nextInt(8)) + random.nextInt(5);
			BigDecimal value = new BigDecimal(new BigInteger(bits, random), random.nextInt(scales));
			value = random.nextBoolean() ? value : value.negate();
			groups.computeIfAbsent(key, (_) -> new ArrayList<>()).add(value);
			file.append(key).append(',').append(value.toPlainString()).append('\n');
		}
		List<List<String>> reply = Tables.parse(DEFAULT.aggregate(file.toString(), EVERYTHING));
		assertThat(reply.stream().skip(1).map(List::getFirst)).containsExactlyElementsOf(groups.keySet());
		for (List<String> row : reply.subList(1, reply.size())) {
			List<BigDecimal> values = groups.get(row.getFirst());
			BigDecimal sum = values.stream().reduce(BigDecimal::add).orElseThrow();
			BigDecimal mean = sum.divide(BigDecimal.valueOf(values.size()), MathContext.DECIMAL128);
			assertThat(row.get(1)).isEqualTo(String.valueOf(values.size()));
			assertThat(row.get(2)).isEqualTo(sum.toPlainString());
			assertThat(new BigDecimal(row.get(3)))
				.isEqualByComparingTo(values.stream().min(BigDecimal::compareTo).get());
			assertThat(new BigDecimal(row.get(4)))
				.isEqualByComparingTo(values.stream().max(BigDecimal::compareTo).get());
			assertThat(new BigDecimal(row.get(5)).subtract(mean).abs())
				.isLessThanOrEqualTo(mean.abs().movePointLeft(15));
			assertThat(row.get(6)).isEqualTo(String.valueOf(values.stream().distinct().count()));
		}
	}

	@Test
	void manyGroupsAgreeWithAHeapMapQuotedOrNot() {
		byte[] file = BenchmarkFile.generate(40_000, 50_000, false);
		Map<String, BigDecimal> sums = new LinkedHashMap<>();
		Tables.parse(new String(file, StandardCharsets.UTF_8))
			.stream()
			.skip(1)
			.forEach((row) -> sums.merge(row.get(2), new BigDecimal(row.get(6)), BigDecimal::add));
		Aggregation query = Aggregation.groupBy("customer").with(Operation.SUM, "amount");
		String reply = DEFAULT.aggregate(file, query);
		assertThat(Tables.parse(reply).stream().skip(1).map((row) -> row.get(0) + "=" + row.get(2)).toList())
			.isEqualTo(sums.entrySet().stream().map(Object::toString).toList());
		assertThat(DEFAULT.aggregate(BenchmarkFile.generate(40_000, 50_000, true), query)).isEqualTo(reply);
	}

	@Test
	void memoryFollowsTheGroupsAndNotTheFile() throws IOException {
		assertThat(arenaBytes(50_000)).isEqualTo(arenaBytes(500)).isLessThan(16 * 1024);
	}

	private static long arenaBytes(int rows) throws IOException {
		try (MonotonicBufferResource arena = new MonotonicBufferResource()) {
			new TableService().aggregate(Aggregation.groupBy("customer").with(Operation.SUM, "amount"),
					TableOptions.DEFAULTS, new ByteArrayInputStream(BenchmarkFile.generate(rows, 10, false)),
					OutputStream.nullOutputStream(), PolymorphicAllocator.of(arena));
			return arena.statistics().usedBytes();
		}
	}

	@Test
	void noFailedAllocationLeaksAnything() throws IOException {
		byte[] file = Tables.utf8("k,v\n" + "a key of more than sixteen bytes,1.234\nb,2\n".repeat(3)
				+ IntStream.range(0, 300).mapToObj((i) -> i + "," + i + "\n").collect(Collectors.joining()));
		int failures = 0;
		for (int nth = 1; failures == nth - 1; nth++) {
			try (TestResource resource = new TestResource()) {
				resource.failAllocation(nth);
				try {
					new TableService().aggregate(EVERYTHING, TableOptions.DEFAULTS, new ByteArrayInputStream(file),
							OutputStream.nullOutputStream(), PolymorphicAllocator.of(resource));
				}
				catch (AllocationException ex) {
					failures++;
				}
			}
		}
		assertThat(failures).isGreaterThan(8);
	}

}
