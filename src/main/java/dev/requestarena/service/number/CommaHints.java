package dev.requestarena.service.number;

import java.util.BitSet;
import java.util.List;

import dev.requestarena.service.csv.Rows;

/**
 * Looks through all columns for decimal commas, which make a lone point in another a
 * doubtful mark. It reads the first batch, and after that only while there is such a
 * doubt. For one thread and one file.
 */
public final class CommaHints {

	private final AmountParser parser = new AmountParser();

	private final boolean semicolons;

	private final BitSet commas = new BitSet();

	/** The columns with a cell that is no number with a decimal comma, such as a list. */
	private final BitSet dismissed = new BitSet();

	private boolean started;

	public CommaHints(char delimiter) {
		this.semicolons = delimiter == ';';
	}

	public void observe(Rows rows, List<NumberColumn> columns) {
		boolean wanted = !this.started;
		for (int i = 0; i < columns.size(); i++) {
			wanted |= columns.get(i).needsHints();
		}
		this.started = true;
		for (int row = 0; wanted && !this.semicolons && row < rows.count(); row++) {
			for (int column = this.dismissed.nextClearBit(0); column < rows.width()
					&& !rows.isVerbatim(row); column = this.dismissed.nextClearBit(column + 1)) {
				Spelling spelling = this.parser.parse(rows.bytes(), rows.start(row, column), rows.end(row, column));
				this.commas.set(column, this.commas.get(column) || spelling == Spelling.COMMA);
				this.dismissed.set(column, spelling == Spelling.POINT || spelling == Spelling.TEXT);
			}
		}
	}

	public boolean areFound() {
		return this.semicolons || this.commas.stream().anyMatch((column) -> !this.dismissed.get(column));
	}

}
