package dev.requestarena.service.table;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Words;

/**
 * Notices a last row that is labelled as a total and equals one, and so would be counted
 * twice.
 */
final class TotalRow {

	private static final Pattern LABEL = Pattern.compile(
			"(?iu)\\s*((grand|overall)\\s+)?(total[se]?|totaal|totalt|sum(me|a)?|gesamt(summe)?|insgesamt|celkem|razem|toplam|итого|всего|合計|合计|总计)"
					+ "(\\s+(général|general|geral))?\\s*:?\\s*");

	/**
	 * The ASCII letters that a label can start with, which spares most rows the pattern.
	 */
	private static final String INITIALS = "gGoOtTsSiIcCrR ";

	private static final int MAX_LABEL_BYTES = 30;

	private final Matcher label = LABEL.matcher("");

	private List<String> cells = List.of();

	private long line;

	private long rows;

	/** Keeps a batch's last row, if it has such a label. */
	void observe(Rows batch) {
		int row = batch.count() - 1;
		int column = 0;
		while (Words.isBlank(batch.bytes(), batch.start(row, column), batch.end(row, column))) {
			column++;
		}
		byte initial = batch.bytes()[batch.start(row, column)];
		boolean labelled = (initial < 0 || INITIALS.indexOf(initial) >= 0)
				&& batch.end(row, column) - batch.start(row, column) <= MAX_LABEL_BYTES
				&& this.label.reset(batch.text(row, column)).matches();
		this.cells = labelled ? IntStream.range(0, batch.width()).mapToObj((each) -> batch.text(row, each)).toList()
				: List.of();
		this.line = batch.line(row);
		this.rows += batch.count();
	}

	/** To be called once the numbers are settled. */
	void check(List<NumberSummary> columns) {
		for (NumberSummary summary : columns) {
			if (!this.cells.isEmpty() && this.rows > 1
					&& summary.roughSum.isTotalOfTheRest(this.cells.get(summary.column))) {
				throw TableException
					.malformed(this.line, summary.numbers.name(), "the last row is labelled as a total, and "
							+ TableException.quote(this.cells.get(summary.column))
							+ " is the sum of the rows above. Pass footer=1 to leave it out, or footer=0 if it is data.");
			}
		}
	}

}
