package dev.requestarena.service.table;

import dev.requestarena.service.csv.Header;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.number.ShortNumbers;
import dev.requestarena.service.number.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * A sort key in a file. It sees every cell, to learn whether it is numeric.
 */
final class KeyColumn {

	final int index;

	final SortKey key;

	final NumberColumn numbers;

	boolean numeric;

	/** The first bad number, which matters only if the key proves to be numeric. */
	private @Nullable TableException fault;

	KeyColumn(SortKey key, Header header, @Nullable DecimalMark decimal) {
		this.key = key;
		this.index = header.indexOf(key.column());
		this.numbers = new NumberColumn(header.names().get(this.index), decimal);
		this.numeric = key.type() != SortKey.Type.TEXT;
	}

	void observe(Rows rows) {
		for (int row = 0; this.numeric && row < rows.count(); row++) {
			int from = rows.start(row, this.index);
			int to = rows.end(row, this.index);
			if (this.numbers.readShort(rows.bytes(), from, to) == ShortNumbers.NONE) {
				observe(rows.bytes(), from, to, rows.line(row));
			}
		}
	}

	private void observe(byte[] bytes, int from, int to, long line) {
		Spelling spelling = this.numbers.read(bytes, from, to, line);
		boolean usable = switch (spelling) {
			case MISSING, PLAIN, EITHER_POINT, EITHER_COMMA -> true;
			case POINT, COMMA, OUT_OF_RANGE, TEXT -> false;
		};
		if (usable) {
			return;
		}
		if (this.key.type() == SortKey.Type.NUMBER) {
			throw this.numbers.fault(spelling, bytes, from, to, line);
		}
		this.numeric = spelling != Spelling.TEXT;
		if (this.numeric && this.fault == null) {
			this.fault = this.numbers.fault(spelling, bytes, from, to, line)
				.and("To sort the column as text, add :text to its key.");
		}
	}

	/** To be called at the end of the file. */
	void checkNumbers() {
		if (this.numeric && this.fault != null) {
			throw this.fault;
		}
	}

}
