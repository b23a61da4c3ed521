package dev.requestarena.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.RecordType;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;

/**
 * The service's two jobs as one would write them on the heap, with FastCSV. They know the
 * file's dialect and that every amount is a number, which the service must find out.
 */
final class HeapTables {

	private HeapTables() {
	}

	/** Counts and sums by key, from FastCSV's records. */
	static void aggregate(InputStream in, String by, String sum, OutputStream out) throws IOException {
		Map<String, Total> totals = new LinkedHashMap<>();
		try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(utf8(in))) {
			var rows = reader.iterator();
			List<String> header = rows.next().getFields();
			int key = header.indexOf(by);
			int amount = header.indexOf(sum);
			while (rows.hasNext()) {
				CsvRecord row = rows.next();
				totals.computeIfAbsent(row.getField(key), (ignored) -> new Total())
					.add(new BigDecimal(row.getField(amount)));
			}
		}
		write(totals, by, sum, out);
	}

	/**
	 * The same from FastCSV's callback, making no string of a cell that is not needed.
	 */
	static void aggregateByCallback(InputStream in, String by, String sum, OutputStream out) throws IOException {
		Summing handler = new Summing(by, sum);
		try (CsvReader<Boolean> reader = CsvReader.builder().build(handler, utf8(in))) {
			reader.forEach((ignored) -> {
			});
		}
		write(handler.totals, by, sum, out);
	}

	private static void write(Map<String, Total> totals, String by, String sum, OutputStream out) throws IOException {
		try (CsvWriter writer = writer(out)) {
			writer.writeRecord(by, "count", sum + "_sum");
			totals.forEach(
					(key, total) -> writer.writeRecord(key, Long.toString(total.count), total.sum.toPlainString()));
		}
	}

	/** Sorts by a numeric column, parsing each key once. */
	static void sort(InputStream in, String by, OutputStream out) throws IOException {
		record Row(BigDecimal key, CsvRecord cells) {
		}
		List<Row> rows = new ArrayList<>();
		List<String> header;
		try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(utf8(in))) {
			var records = reader.iterator();
			header = records.next().getFields();
			int key = header.indexOf(by);
			records.forEachRemaining((cells) -> rows.add(new Row(new BigDecimal(cells.getField(key)), cells)));
		}
		rows.sort(Comparator.comparing(Row::key));
		try (CsvWriter writer = writer(out)) {
			writer.writeRecord(header);
			rows.forEach((row) -> writer.writeRecord(row.cells().getFields()));
		}
	}

	private static Reader utf8(InputStream in) {
		return new InputStreamReader(in, StandardCharsets.UTF_8);
	}

	private static CsvWriter writer(OutputStream out) {
		return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
	}

	private static final class Total {

		long count;

		BigDecimal sum = BigDecimal.ZERO;

		void add(BigDecimal amount) {
			this.count++;
			this.sum = this.sum.add(amount);
		}

	}

	private static final class Summing extends CsvCallbackHandler<Boolean> {

		final Map<String, Total> totals = new LinkedHashMap<>();

		private final List<String> header = new ArrayList<>();

		private final String by;

		private final String sum;

		private int keyColumn = -1;

		private int amountColumn = -1;

		private int column;

		private Total total;

		private BigDecimal amount;

		Summing(String by, String sum) {
			this.by = by;
			this.sum = sum;
		}

		@Override
		protected void beginRecord(long line) {
			this.column = 0;
		}

		@Override
		protected void addField(char[] text, int offset, int length, boolean quoted) {
			if (this.column == this.keyColumn) {
				this.total = this.totals.computeIfAbsent(new String(text, offset, length), (ignored) -> new Total());
			}
			else if (this.column == this.amountColumn) {
				this.amount = new BigDecimal(text, offset, length);
			}
			else if (this.keyColumn < 0) {
				this.header.add(new String(text, offset, length));
			}
			this.column++;
		}

		@Override
		protected Boolean buildRecord() {
			if (this.keyColumn < 0) {
				this.keyColumn = this.header.indexOf(this.by);
				this.amountColumn = this.header.indexOf(this.sum);
			}
			else {
				this.total.add(this.amount);
			}
			return true;
		}

		@Override
		protected RecordType getRecordType() {
			return RecordType.DATA;
		}

		@Override
		protected int getFieldCount() {
			return this.column;
		}

		@Override
		protected void setComment(char[] text, int offset, int length) {
			throw new IllegalStateException("The benchmark file has no comments");
		}

		@Override
		protected void setEmpty() {
			throw new IllegalStateException("The benchmark file has no empty lines");
		}

	}

}
