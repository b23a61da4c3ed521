package dev.requestarena.service;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import de.siegmar.fastcsv.reader.CsvRecord;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.LongRows;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.Syntax;

import static org.assertj.core.api.Assertions.assertThat;

class ScannerPropertiesTest {

	private static final List<String> AWKWARD = List.of(",", ";", "|", "\t", "\"", "\n", "\r", "\r\n", " ", "é", "漢",
			"😀", "\u000b");

	private static final List<String> LINE_ENDS = List.of("\n", "\r\n", "\r");

	/** By chance, a cell between tabs can look like several rows. */
	private static final CsvOptions QUOTED = new CsvOptions(null, null, 0, false, 0, CsvOptions.NOT_GIVEN,
			new Syntax(true, false, ""), false);

	/** FastCSV can lose the LF that follows a lone CR, so these files have none. */
	@Property(tries = 200, seed = "2")
	void cellsAndLinesAreThoseThatFastCsvReads(@ForAll long seed) throws IOException {
		Random random = new Random(seed);
		char delimiter = ",;\t|".charAt(random.nextInt(4));
		String file = randomFile(random, delimiter, new ArrayList<>()).replaceAll("\r(?!\n)", "\r\n");
		List<String> expected = de.siegmar.fastcsv.reader.CsvReader.builder()
			.fieldSeparator(delimiter)
			.ofCsvRecord(file)
			.stream()
			.skip(1)
			.filter((record) -> !String.join("", record.getFields()).trim().isEmpty())
			.map((CsvRecord record) -> record.getStartingLineNumber() + ":" + String.join("~", record.getFields()))
			.toList();
		assertThat(read(trickle(Tables.utf8(file), 1 + random.nextInt(5000)))).isEqualTo(expected);
	}

	@Property(tries = 200, seed = "3")
	void cellsAreThoseThatWereWrittenWithAnyMixOfLineEnds(@ForAll long seed) throws IOException {
		Random random = new Random(seed);
		List<String> written = new ArrayList<>();
		String file = randomFile(random, ",;\t|".charAt(random.nextInt(4)), written);
		assertThat(read(trickle(Tables.utf8(file), 1 + random.nextInt(5000)))).isEqualTo(written);
	}

	private static String randomFile(Random random, char delimiter, List<String> written) {
		int width = 2 + random.nextInt(random.nextInt(5) == 0 ? 300 : 8);
		double awkward = Math.pow(random.nextDouble(), 4) / 3;
		double quoted = random.nextInt(3) / 2.0;
		String lineEnd = LINE_ENDS.get(random.nextInt(3));
		StringBuilder file = new StringBuilder(
				IntStream.range(0, width).mapToObj((i) -> "c" + i).collect(Collectors.joining("" + delimiter)));
		long line = 1;
		for (int size = random.nextInt(1 << (8 + random.nextInt(10))); file.length() < size;) {
			int breaks = (random.nextInt(50) == 0) ? 2 : 1;
			file.append(lineEnd.repeat(breaks));
			line += breaks;
			List<String> cells = new ArrayList<>();
			for (int column = 0; column < width; column++) {
				String cell = randomCell(random, awkward);
				cells.add(cell);
				boolean needsQuotes = cell.startsWith("\"")
						|| cell.chars().anyMatch((each) -> each == delimiter || each == '\n' || each == '\r');
				file.append((column > 0) ? delimiter : "")
					.append((needsQuotes || random.nextDouble() < quoted) ? '"' + cell.replace("\"", "\"\"") + '"'
							: cell);
			}
			if (!String.join("", cells).trim().isEmpty()) {
				written.add(line + ":" + String.join("~", cells));
			}
			line += (String.join("~", cells) + "~").lines().count() - 1;
		}
		return file + (random.nextBoolean() ? lineEnd : "");
	}

	private static String randomCell(Random random, double awkward) {
		StringBuilder cell = new StringBuilder();
		for (int length = random.nextInt(random.nextInt(3000) == 0 ? 50_000 : 12); length > 0; length--) {
			cell.append((random.nextDouble() < awkward) ? AWKWARD.get(random.nextInt(AWKWARD.size()))
					: Character.toString('a' + random.nextInt(26)));
		}
		return cell.toString();
	}

	private static InputStream trickle(byte[] file, int most) {
		return new ByteArrayInputStream(file) {
			@Override
			public synchronized int read(byte[] target, int offset, int length) {
				return super.read(target, offset, Math.min(length, most));
			}
		};
	}

	private static List<String> read(InputStream file) throws IOException {
		List<String> found = new ArrayList<>();
		try (CsvReader reader = CsvReader.open(file, List.of("c0"), QUOTED, CsvLimits.DEFAULTS,
				new LongRows(CsvLimits.DEFAULTS))) {
			Rows rows = reader.rows();
			while (reader.next()) {
				for (int row = 0; row < rows.count(); row++) {
					List<String> cells = new ArrayList<>();
					for (int column = 0; column < reader.header().names().size(); column++) {
						cells.add(new String(rows.bytes(), rows.start(row, column),
								rows.end(row, column) - rows.start(row, column), StandardCharsets.UTF_8));
					}
					found.add(rows.line(row) + ":" + String.join("~", cells));
				}
			}
		}
		return found;
	}

}
