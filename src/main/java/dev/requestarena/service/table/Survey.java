package dev.requestarena.service.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.requestarena.service.csv.Cell;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.date.DateColumn;
import dev.requestarena.service.number.AmountParser;
import dev.requestarena.service.number.CommaHints;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Follows one file through its reader, and at the end settles what the columns in use
 * have left open and says how the file was read.
 */
final class Survey {

	private static final int FIRST_ROWS = 5;

	private static final int FIRST_COLUMNS = 64;

	/** Dates in other forms, telephone numbers and the like. */
	private static final Pattern FIGURES = Pattern.compile("[-+.,:/ ]*+\\d[-+.,:/ \\d]*+");

	final CsvReader reader;

	final TableOptions options;

	private final List<UsedColumn> columns = new ArrayList<>();

	private final List<NumberColumn> numbers = new ArrayList<>();

	private final List<List<String>> firstRows = new ArrayList<>();

	private final CommaHints commas;

	/**
	 * Whether a name was asked for that is no column's number, which vouches for the
	 * header.
	 */
	private final boolean named;

	private long firstLine;

	/**
	 * The last line so far, if two or more cells that the first row fills are empty in
	 * it.
	 */
	private @Nullable Long sparseLine;

	/** Refuses a name that is no column's, and shows the sender what there is. */
	Survey(CsvReader reader, List<String> names, TableOptions options) throws IOException {
		this.reader = reader;
		this.options = options;
		this.commas = new CommaHints(reader.delimiter());
		this.named = names.stream()
			.anyMatch((name) -> name.charAt(0) > '9' || !name.matches("[1-9]\\d{0,5}")
					|| Integer.parseInt(name) > reader.rows().width());
		try {
			names.forEach(reader.header()::indexOf);
		}
		catch (TableException unknown) {
			try {
				while (this.firstRows.size() < FIRST_ROWS && next()) {
					// Each batch adds to the first rows.
				}
			}
			catch (TableException ex) {
				// The name is the first fault, and the rows so far will do.
			}
			throw unknown.with("rows", this.firstRows);
		}
	}

	/** Takes a column of the file into use. */
	UsedColumn use(SortKey key) {
		int index = this.reader.header().indexOf(key.column());
		String name = this.reader.header().names().get(index);
		this.numbers.add(new NumberColumn(name, this.options.decimal(), this.options.missing()));
		this.columns
			.add(new UsedColumn(key, index, this.numbers.getLast(), new DateColumn(name, this.options.dates())));
		return this.columns.getLast();
	}

	/** Reads the next batch, once the columns have seen the last. */
	boolean next() throws IOException {
		Rows rows = this.reader.rows();
		if (rows.count() > 0) {
			this.commas.observe(rows, this.numbers);
			int last = rows.count() - 1;
			int gaps = 0;
			for (int column = Math.min(rows.width(), FIRST_COLUMNS) - 1; column >= 0; column--) {
				gaps += (rows.start(last, column) == rows.end(last, column)
						&& !this.firstRows.getFirst().get(column).isEmpty()) ? 1 : 0;
			}
			this.sparseLine = (gaps > 1) ? rows.line(last) : null;
		}
		boolean more = this.reader.next();
		for (int row = 0; row < rows.count() && this.firstRows.size() < FIRST_ROWS; row++) {
			this.firstLine = this.firstRows.isEmpty() ? rows.line(row) : this.firstLine;
			this.firstRows.add(new ArrayList<>());
			for (int column = 0; column < Math.min(rows.width(), FIRST_COLUMNS); column++) {
				this.firstRows.getLast().add(Cell.of(rows, row, column).text());
			}
		}
		return more;
	}

	Reading settle() {
		Map<String, Long> doubts = new LinkedHashMap<>();
		checkFirstRows(doubts);
		doubts.compute("footer", (_, _) -> this.sparseLine);
		boolean hintOfCommas = this.commas.areFound() || this.columns.stream()
			.anyMatch((column) -> column.type == SortKey.Type.NUMBER && column.numbers.mark() == DecimalMark.COMMA);
		this.columns.forEach((column) -> column.settle(hintOfCommas, this.options, doubts));
		if (this.options.csv().charset() == null && !this.reader.charset().name().startsWith("UTF")) {
			doubts.put("charset", 1L);
		}
		return new Reading(this.reader.charset(), this.reader.delimiter(), this.reader.header().line(),
				this.reader.counted(), this.reader.leftOut(),
				this.columns.stream().map(UsedColumn::reading).distinct().toList(), doubts);
	}

	/**
	 * Compares the types of the header, of the first row and of those below. A header may
	 * well have whole numbers, such as years, but hardly fractions or nothing else.
	 */
	private void checkFirstRows(Map<String, Long> doubts) {
		Header header = this.reader.header();
		List<String> names = header.names().subList(0, Math.min(header.names().size(), FIRST_COLUMNS));
		String top = typesOf(names);
		String first = this.firstRows.isEmpty() ? top : typesOf(this.firstRows.getFirst());
		boolean alike = !this.firstRows.isEmpty() && IntStream.range(0, top.length())
			.allMatch((i) -> top.charAt(i) == first.charAt(i) || top.charAt(i) == ' ' || first.charAt(i) == ' ');
		if (this.options.csv().headerLine() == 0 && (hasValues(top) || !this.named)) {
			boolean fractions = IntStream.range(0, top.length())
				.anyMatch((i) -> hasValues(top.substring(i, i + 1)) && !names.get(i).strip().matches("\\d+"));
			if (!this.named && hasValues(top) && (!top.contains("t") || (alike && fractions))) {
				throw TableException.badParameter(
						"Line " + header.line() + " looks like data. If the file has no header, pass header=0, "
								+ "and name columns by their numbers. If that line is the header, pass header="
								+ header.line() + ".");
			}
			doubts.compute("header", (_, _) -> alike ? header.line() : null);
		}
		List<String> below = hasValues(first) ? List.of() : this.firstRows.stream().skip(1).map(this::typesOf).toList();
		for (int i = 0; i < first.length() && !below.isEmpty(); i++) {
			int column = i;
			String types = below.stream().map((row) -> row.substring(column, column + 1)).collect(Collectors.joining());
			if ((first.charAt(i) == 't' || first.isBlank()) && hasValues(types) && !types.contains("t")) {
				doubts.put("units", this.firstLine);
			}
		}
	}

	private static boolean hasValues(String types) {
		return types.contains("n") || types.contains("d");
	}

	/**
	 * Has a letter for each cell: n for a number, d for a date, t for text, or a space.
	 */
	private String typesOf(List<String> cells) {
		AmountParser amounts = new AmountParser();
		DateColumn dates = new DateColumn("", this.options.dates());
		StringBuilder types = new StringBuilder();
		for (String cell : cells) {
			byte[] bytes = (cell + " ".repeat(Long.BYTES)).getBytes(StandardCharsets.UTF_8);
			int end = bytes.length - Long.BYTES;
			types.append(this.options.missing().is(bytes, 0, end) ? ' '
					: !UsedColumn.hasDigit(bytes, 0, end) ? 't'
							: dates.read(bytes, 0, end) ? 'd' : (amounts.parse(bytes, 0, end) != Spelling.TEXT) ? 'n'
									: FIGURES.matcher(cell).matches() ? 'd' : 't');
		}
		return types.toString();
	}

}
