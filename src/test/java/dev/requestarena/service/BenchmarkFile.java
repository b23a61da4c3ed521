package dev.requestarena.service;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;

/**
 * Makes the file of the benchmarks, the same on every run. {@link #ROWS} rows are about
 * 11 MB. It is grouped by {@code customer}, and {@code amount} has two decimals.
 */
public final class BenchmarkFile {

	public static final int ROWS = 200_000;

	private static final List<String> STATES = List.of("CA", "TX", "NY", "FL", "IL", "PA", "OH", "GA", "NC", "WA");

	private static final List<String> PRODUCTS = List.of("notebook", "desk lamp", "monitor", "office chair", "pen set",
			"keyboard", "usb cable", "whiteboard");

	private BenchmarkFile() {
	}

	/**
	 * Returns the file.
	 * @param keys the number of possible customers
	 * @param quoted whether every field is in quotes
	 */
	public static byte[] generate(int rows, int keys, boolean quoted) {
		Random random = new Random(42);
		StringBuilder file = new StringBuilder();
		append(file, quoted, "id", "date", "customer", "state", "product", "quantity", "amount");
		for (int row = 0; row < rows; row++) {
			int cents = random.nextInt(1_000_000);
			append(file, quoted, 1_000_000 + row, LocalDate.of(2025, 1, 1).plusDays(random.nextInt(365)),
					"cust-" + (100_000 + random.nextInt(keys)), STATES.get(random.nextInt(STATES.size())),
					PRODUCTS.get(random.nextInt(PRODUCTS.size())), 1 + random.nextInt(99),
					cents / 100 + "." + cents / 10 % 10 + cents % 10);
		}
		return file.toString().getBytes(StandardCharsets.UTF_8);
	}

	private static void append(StringBuilder file, boolean quoted, Object... cells) {
		String quote = quoted ? "\"" : "";
		for (int i = 0; i < cells.length; i++) {
			file.append(quote).append(cells[i]).append(quote).append((i + 1 < cells.length) ? ',' : '\n');
		}
	}

}
