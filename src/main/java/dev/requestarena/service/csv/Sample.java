package dev.requestarena.service.csv;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

/**
 * The top of a file as one dialect reads it, and the row that would be its header.
 */
final class Sample {

	/** Rows to look at first. */
	static final int ROWS = 40;

	/** Rows to look at when the header is not among those. */
	static final int MOST_ROWS = 1000;

	private static final int MAX_TITLE_ROWS = 6;

	final Dialect dialect;

	private final TextBuffer text;

	private final RowParser parser;

	private final List<Shape> rows = new ArrayList<>();

	/** Whether more text could add rows. */
	boolean cutShort;

	/** Why the first row cannot be read, if it cannot. */
	@Nullable TableException firstFault;

	Sample(TextBuffer text, Dialect dialect, CsvLimits limits, int most) {
		this.dialect = dialect;
		this.text = text;
		this.parser = new RowParser(text, dialect, limits);
		int at = text.position;
		long line = text.line;
		boolean gap = false;
		while (this.rows.size() < most && at < text.limit) {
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
				this.rows.add(new Shape(at, line++, 0, 0, 0, false, gap, 0, false));
				at = text.afterLineEnd(text.endOfLine(at));
			}
		}
		this.cutShort = this.rows.size() < most && !text.ended;
	}

	private Shape shape(int offset, long line, boolean gap) {
		int filled = 0;
		long numbers = 0;
		for (int cell = 0; cell < this.parser.cells; cell++) {
			filled += this.parser.isBlank(cell) ? 0 : 1;
			numbers |= looksNumeric(cell) ? 1L << Math.min(cell, Long.SIZE - 1) : 0;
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
		for (int row = 0; row < Math.min(this.rows.size(), firstRowOnly ? 1 : MOST_ROWS); row++) {
			if (this.rows.get(row).filled > ((best < 0) ? 0 : this.rows.get(best).filled)
					&& isHeader(row, wanted, best < 0) && !hasDataAbove(row)
					&& !(best >= 0 && headsTable(best, row, wanted))) {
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
		return hasNames(row, wanted) && ((firstMatch && wanted.size() > 1) || hasOnlyTitleAbove(row));
	}

	/**
	 * Tells whether rows above one resemble the data below it. A single one may be a
	 * title, if it is set apart or all text.
	 */
	private boolean hasDataAbove(int row) {
		Shape data = this.rows.get(Math.min(row + 1, this.rows.size() - 1));
		long alike = this.rows.subList(0, row)
			.stream()
			.filter((above) -> above.resembles(data) && !isRemark(above))
			.count();
		return alike > 1 || (alike == 1 && data.numbers() && !isSetApart(row));
	}

	/** Tells whether a possible header has data of its own, before a later one. */
	private boolean headsTable(int row, int later, Set<String> wanted) {
		Shape header = this.rows.get(row);
		Shape next = this.rows.get(row + 1);
		boolean fits = row + 1 < later && next.used <= header.width && next.width >= header.used;
		return fits
				&& (wanted.isEmpty() ? header.filled > 1 && !header.numbers() && next.numbers() && !isSetApart(later)
						: header.filled > 1 || next.numbers());
	}

	private boolean isRemark(Shape row) {
		return this.text.bytes[row.offset] == '#';
	}

	private boolean hasOnlyTitleAbove(int row) {
		Shape header = this.rows.get(row);
		return isSetApart(row) || this.rows.subList(0, row)
			.stream()
			.allMatch((above) -> isRemark(above) || (above.filled < header.filled && (above.width < header.used
					|| 2 * above.filled < header.filled || (above.filled == 1 && above.firstFilled))));
	}

	/** A blank row comes before it, and the file is not just double-spaced. */
	private boolean isSetApart(int row) {
		Shape shape = this.rows.get(row);
		return shape.afterGap && shape.filled > 1 && (row + 1 == this.rows.size() || !this.rows.get(row + 1).afterGap);
	}

	private boolean headsData(int row) {
		Shape shape = this.rows.get(row);
		return shape.filled > 1 && !shape.numbers() && row + 1 < this.rows.size()
				&& (isSetApart(row) || this.rows.get(row + 1).numbers());
	}

	private boolean hasNames(int row, Set<String> wanted) {
		return this.rows.get(row).filled >= wanted.size() && namesOf(this.rows.get(row)).containsAll(wanted);
	}

	private List<String> namesOf(Shape row) {
		return (row.used > 0 && this.parser.parse(row.offset, row.line))
				? Header.foldAll(this.parser.texts().subList(0, row.used)) : List.of();
	}

	/**
	 * Returns the line of a row below a header that looks as much like one and does not
	 * repeat it, or 0. It is set apart, or names columns that the header leaves blank.
	 */
	long rivalOf(Shape header, Set<String> wanted) {
		int first = this.rows.indexOf(header);
		for (int row = first + 1; row < this.rows.size() - 1; row++) {
			Shape rival = this.rows.get(row);
			if ((isSetApart(row) || (rival.used > header.used && rival.used <= header.width))
					&& !rival.numbers() && (wanted.isEmpty()
							? row < first + MAX_TITLE_ROWS && this.rows.get(row + 1).numbers() : hasNames(row, wanted))
					&& !namesOf(rival).equals(namesOf(header))) {
				return rival.line;
			}
		}
		return 0;
	}

	/** Returns the first line that has all of the names, or 0. */
	long lineWith(Set<String> wanted) {
		return IntStream.range(0, this.rows.size())
			.filter((row) -> hasNames(row, wanted))
			.mapToLong((row) -> this.rows.get(row).line)
			.findFirst()
			.orElse(0);
	}

	/**
	 * Tells whether the rows start with names of their own, over which the header has no
	 * field, as R writes them. That is so when every row has one field more, and the
	 * first are distinct; and quotes or tabs rule out a stray delimiter.
	 */
	boolean hasRowNames(Shape header) {
		List<Shape> below = this.rows.subList(this.rows.indexOf(header) + 1, this.rows.size());
		if (below.stream().anyMatch((row) -> row.width != header.width + 1)
				|| below.stream().allMatch((row) -> row.used < row.width)) {
			return false;
		}
		Set<String> names = new HashSet<>();
		boolean quoted = this.parser.parse(header.offset, header.line) && this.parser.isQuoted(0);
		boolean labels = this.dialect.delimiter() == '\t' || this.dialect.delimiter() == ' ';
		for (Shape row : below) {
			this.parser.parse(row.offset, row.line);
			String name = this.parser.texts().getFirst();
			quoted &= this.parser.isQuoted(0);
			labels &= (row.numberCells & 1) == 0 || name.equals(String.valueOf(names.size() + 1));
			if (!names.add(name)) {
				return false;
			}
		}
		return quoted || labels;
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
	 * @param numberCells a bit for each cell that looks like a number or a date
	 */
	record Shape(int offset, long line, int width, int used, int filled, boolean firstFilled, boolean afterGap,
			long numberCells, boolean spaced) {

		boolean numbers() {
			return this.numberCells != 0;
		}

		/** Tells whether it could be another row of the same table. */
		boolean resembles(Shape other) {
			return this.filled > 1 && this.used == other.used && this.numberCells == other.numberCells;
		}

	}

	/**
	 * A possible header.
	 *
	 * @param misfits the rows below it that have too many or too few cells
	 */
	record Choice(Sample sample, Shape header, long misfits, boolean mostFit) {
	}

}
