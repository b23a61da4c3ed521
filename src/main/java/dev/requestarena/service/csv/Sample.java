package dev.requestarena.service.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;

/**
 * The top of a file as one dialect reads it, and the row that would be its header.
 */
final class Sample {

	/** Rows to look at, which also bounds how far down a header is looked for. */
	private static final int ROWS = 40;

	private static final int MAX_TITLE_ROWS = 6;

	final Dialect dialect;

	private final TextBuffer text;

	private final RowParser parser;

	private final List<Shape> rows = new ArrayList<>();

	/** Whether more text could add rows. */
	boolean cutShort;

	/** Why the first row cannot be read, if it cannot. */
	@Nullable TableException firstFault;

	Sample(TextBuffer text, Dialect dialect, CsvLimits limits) {
		this.dialect = dialect;
		this.text = text;
		this.parser = new RowParser(text, dialect, limits);
		int at = text.position;
		long line = text.line;
		boolean gap = false;
		while (this.rows.size() < ROWS && at < text.limit) {
			try {
				if (!this.parser.parse(at, line)) {
					break;
				}
				boolean blank = this.parser.cellsInUse() == 0;
				if (!blank) {
					this.rows.add(shape(at, line, gap));
				}
				gap = blank;
				at = this.parser.next;
				line = this.parser.nextLine;
			}
			catch (TableException ex) {
				// A title need not be CSV.
				this.firstFault = this.rows.isEmpty() ? ex : this.firstFault;
				this.rows.add(new Shape(at, line++, 0, 0, 0, false, gap, false, false));
				at = text.afterLineEnd(text.endOfLine(at));
			}
		}
		this.cutShort = this.rows.size() < ROWS && !text.ended;
	}

	private Shape shape(int offset, long line, boolean gap) {
		int filled = 0;
		boolean numbers = false;
		for (int cell = 0; cell < this.parser.cells; cell++) {
			filled += this.parser.isBlank(cell) ? 0 : 1;
			numbers |= looksNumeric(cell);
		}
		return new Shape(offset, line, this.parser.cells, this.parser.cellsInUse(), filled, !this.parser.isBlank(0),
				gap, numbers, this.parser.everyDelimiterSpaced);
	}

	private boolean looksNumeric(int cell) {
		boolean digits = false;
		for (int at = this.parser.start(cell); at < this.parser.end(cell); at++) {
			byte each = this.text.bytes[at];
			if (each >= '0' && each <= '9') {
				digits = true;
			}
			else if ("+-.,:/ ".indexOf(each) < 0) {
				return false;
			}
		}
		return digits;
	}

	/**
	 * Finds the row that has the wanted names and nothing but a title above it. With no
	 * names to go by, it is the first row, unless a fuller one plainly heads the data.
	 */
	@Nullable Choice header(Set<String> wanted, boolean firstRowOnly) {
		int best = -1;
		for (int row = 0; row < Math.min(this.rows.size(), firstRowOnly ? 1 : ROWS); row++) {
			if (this.rows.get(row).filled > ((best < 0) ? 0 : this.rows.get(best).filled)
					&& isHeader(row, wanted, best < 0)) {
				best = row;
			}
		}
		return (best < 0) ? null : choice(best);
	}

	private boolean isHeader(int row, Set<String> wanted, boolean firstMatch) {
		if (wanted.isEmpty()) {
			return row == 0 || (hasOnlyTitleAbove(row) && headsData(row));
		}
		// One name may be a typing slip that a data cell happens to match; two are not.
		return (hasOnlyTitleAbove(row) || (firstMatch && wanted.size() > 1)) && hasNames(row, wanted);
	}

	private boolean hasOnlyTitleAbove(int row) {
		Shape header = this.rows.get(row);
		return isSetApart(row) || this.rows.subList(0, row)
			.stream()
			.allMatch((above) -> above.filled < header.filled && (above.width < header.used
					|| 2 * above.filled < header.filled || (above.filled == 1 && above.firstFilled)));
	}

	/** A blank row comes before it, and the file is not just double-spaced. */
	private boolean isSetApart(int row) {
		Shape shape = this.rows.get(row);
		return shape.afterGap && shape.filled > 1 && (row + 1 == this.rows.size() || !this.rows.get(row + 1).afterGap);
	}

	private boolean headsData(int row) {
		Shape shape = this.rows.get(row);
		return shape.filled > 1 && !shape.numbers && row + 1 < this.rows.size()
				&& (isSetApart(row) || this.rows.get(row + 1).numbers);
	}

	private boolean hasNames(int row, Set<String> wanted) {
		Shape shape = this.rows.get(row);
		return shape.filled >= wanted.size() && this.parser.parse(shape.offset, shape.line)
				&& Header.foldAll(this.parser.texts()).containsAll(wanted);
	}

	/** Returns the line of a row just below a header that looks more like one, or 0. */
	long rivalOf(Shape header) {
		int first = this.rows.indexOf(header);
		for (int row = first + 1; row < Math.min(this.rows.size() - 1, first + MAX_TITLE_ROWS); row++) {
			if (isSetApart(row) && !this.rows.get(row).numbers && this.rows.get(row + 1).numbers) {
				return this.rows.get(row).line;
			}
		}
		return 0;
	}

	/** Returns the first line that has all of the names, or 0. */
	long lineWith(Set<String> wanted) {
		for (int row = 0; row < this.rows.size(); row++) {
			if (hasNames(row, wanted)) {
				return this.rows.get(row).line;
			}
		}
		return 0;
	}

	private Choice choice(int row) {
		Shape header = this.rows.get(row);
		List<Shape> below = this.rows.subList(row + 1, this.rows.size());
		long misfits = below.stream().filter((each) -> each.used > header.width || each.width < header.used).count();
		return new Choice(this, header, misfits, 2 * misfits <= below.size());
	}

	/**
	 * What a row looks like.
	 *
	 * @param width its cells
	 * @param used its cells up to the last that is not blank
	 * @param filled its cells that are not blank
	 */
	record Shape(int offset, long line, int width, int used, int filled, boolean firstFilled, boolean afterGap,
			boolean numbers, boolean spaced) {
	}

	/**
	 * A possible header.
	 *
	 * @param misfits the rows below it that have too many or too few cells
	 */
	record Choice(Sample sample, Shape header, long misfits, boolean mostFit) {
	}

}
