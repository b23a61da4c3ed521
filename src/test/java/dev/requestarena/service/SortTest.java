package dev.requestarena.service;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

import static dev.requestarena.service.Tables.DEFAULT;
import static dev.requestarena.service.Tables.assertMalformed;
import static dev.requestarena.service.Tables.utf8;
import static org.assertj.core.api.Assertions.assertThat;

class SortTest {

	private static final List<String> LETTERS = List.of("a", "b", "\"", ",", "\n", "é", "\uFF5E", "😀", "aaaaaaa");

	@Test
	void tiesKeepTheirOrderAndMissingValuesGoLastInBothDirections() {
		String file = "v,n\n007,a\nNA,b\n10,c\n7.0,d\n,e\n0E8,f\n";
		assertThat(DEFAULT.sort(file, "v")).isEqualTo("v,n\n0E8,f\n007,a\n7.0,d\n10,c\nNA,b\n,e\n");
		assertThat(DEFAULT.sort(file, "v:desc")).isEqualTo("v,n\n10,c\n007,a\n7.0,d\n0E8,f\nNA,b\n,e\n");
		assertThat(DEFAULT.sort(file, "v:text:desc")).isEqualTo("v,n\nNA,b\n7.0,d\n10,c\n0E8,f\n007,a\n,e\n");
	}

	@Test
	void oneLateWordMakesAKeyTextOrIsRefusedUnderNum() {
		String file = "v\n" + "9\n10\n".repeat(20_000) + "x\n";
		assertThat(DEFAULT.sort(utf8(file), Sorting.by("v").first(1))).isEqualTo("v\n10\n");
		assertMalformed(() -> DEFAULT.sort(utf8(file), Sorting.by("v:num").first(1)), 40_002, "'x' is not a number");
	}

	@Test
	void aBadNumberMattersOnlyInANumericKey() {
		assertMalformed(() -> DEFAULT.sort("v\n1\n1e9999\n", "v"), 3, "38 digits", ":text");
		assertThat(DEFAULT.sort("v\nx\n1e9999\n", "v")).isEqualTo("v\n1e9999\nx\n");
	}

	@Test
	void aLimitedSortWaitsForLateEvidenceOfTheMark() {
		String file = "v;n\n" + "1,500;a\n900;b\n".repeat(5000);
		Sorting top = Sorting.by("v:num:desc").first(1);
		assertThat(DEFAULT.sort(utf8(file + "2.5;c"), top)).isEqualTo("v,n\n\"1,500\",a\n");
		assertThat(DEFAULT.sort(utf8(file + "2,5;c"), top)).isEqualTo("v,n\n900,b\n");
		assertMalformed(() -> DEFAULT.sort(utf8(file), top), 2, "decimal=comma");
	}

	@Test
	void aNameMayHoldColonsAndALimitMayBeZero() {
		assertThat(DEFAULT.sort("a:desc\n2\n1\n", "a:desc:asc")).isEqualTo("a:desc\n1\n2\n");
		assertThat(DEFAULT.sort(utf8("a\n1\n"), Sorting.by("a:num").first(0))).isEqualTo("a\n");
	}

	@Property(tries = 80, seed = "3")
	void theOrderIsThatOfListSort(@ForAll long seed) {
		Random random = new Random(seed);
		String prefix = "p".repeat(random.nextInt(3) * 50);
		int bits = 1 + random.nextInt(1 << (1 + random.nextInt(6))) * 2 % 125;
		List<List<String>> rows = new ArrayList<>();
		for (int row = random.nextInt(1 << (4 + random.nextInt(10))); row >= 0; row--) {
			BigDecimal number = new BigDecimal(new BigInteger(bits, random), random.nextInt(5) - 2);
			String text = prefix + random.ints(random.nextInt(5), 0, LETTERS.size())
				.mapToObj(LETTERS::get)
				.collect(Collectors.joining());
			rows.add(List.of("r" + row, text.isBlank() ? "" : text,
					(random.nextInt(20) == 0) ? "" : (random.nextBoolean() ? number : number.negate()).toString()));
		}
		String file = rows.stream()
			.map((row) -> row.get(0) + ",\"" + row.get(1).replace("\"", "\"\"") + "\"," + row.get(2) + "\n")
			.collect(Collectors.joining("", "id,t,n\n", ""));
		boolean textDown = random.nextBoolean();
		boolean numberDown = random.nextBoolean();
		Comparator<List<String>> byText = key(1, textDown,
				(left, right) -> Arrays.compareUnsigned(utf8(left), utf8(right)));
		Comparator<List<String>> byNumber = key(2, numberDown, Comparator.comparing(BigDecimal::new));
		String textKey = "t:text" + (textDown ? ":desc" : "");
		String numberKey = "n:num" + (numberDown ? ":desc" : "");
		boolean textFirst = random.nextBoolean();
		rows.sort(textFirst ? byText.thenComparing(byNumber) : byNumber.thenComparing(byText));
		rows.addFirst(List.of("id", "t", "n"));
		Sorting sorting = textFirst ? Sorting.by(textKey, numberKey) : Sorting.by(numberKey, textKey);
		int limit = random.nextInt(rows.size());
		assertThat(Tables.parse(DEFAULT.sort(utf8(file), sorting))).isEqualTo(rows);
		assertThat(Tables.parse(DEFAULT.sort(utf8(file), sorting.first(limit)))).isEqualTo(rows.subList(0, limit + 1));
	}

	private static Comparator<List<String>> key(int column, boolean descending, Comparator<String> order) {
		return Comparator.comparing((row) -> row.get(column).isEmpty() ? null : row.get(column),
				Comparator.nullsLast(descending ? order.reversed() : order));
	}

	@Test
	void theBenchmarkFileSortsInTwiceItsSize() throws IOException {
		byte[] file = BenchmarkFile.generate(BenchmarkFile.ROWS, 50_000, false);
		assertThat(peakBytes(file, Sorting.by("amount:desc", "customer"))).isBetween((long) file.length,
				2L * file.length);
	}

	@Test
	void memoryFollowsTheLimitEvenWhenEachRowDisplacesAnother() throws IOException {
		String rising = IntStream.range(0, 200_000)
			.mapToObj((row) -> row + "," + "x".repeat(row % 40) + "\n")
			.collect(Collectors.joining("", "v,n\n", ""));
		assertThat(peakBytes(utf8(rising), Sorting.by("v:num:desc").first(100))).isLessThan(256 * 1024);
	}

	private static long peakBytes(byte[] file, Sorting sorting) throws IOException {
		try (MonotonicBufferResource arena = new MonotonicBufferResource()) {
			new TableService().sort(sorting, TableOptions.DEFAULTS, new ByteArrayInputStream(file),
					OutputStream.nullOutputStream(), PolymorphicAllocator.of(arena));
			return arena.statistics().peakHeldBytes();
		}
	}

}
