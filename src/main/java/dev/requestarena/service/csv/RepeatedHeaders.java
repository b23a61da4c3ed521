package dev.requestarena.service.csv;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Drops the rows that repeat the header, as where files have been joined. With one
 * column, such a row is taken for data.
 */
final class RepeatedHeaders {

	private static final int BYTE_ORDER_MARK = 0xEF;

	private final List<String> names;

	/** The start of the first name, which rules out nearly every row at a glance. */
	private final long word;

	private final long mask;

	RepeatedHeaders(List<String> names) {
		byte[] first = names.getFirst().getBytes(StandardCharsets.UTF_8);
		this.names = names;
		this.word = Words.get(Arrays.copyOf(first, Long.BYTES), 0);
		this.mask = (first.length >= Long.BYTES) ? -1 : (1L << (Byte.SIZE * first.length)) - 1;
	}

	/** Returns how many it dropped. */
	int dropFrom(Rows rows) {
		int before = rows.count;
		byte[] bytes = rows.bytes();
		for (int row = rows.count - 1; row >= 0; row--) {
			long start = Words.get(bytes, rows.start(row, 0));
			if (((start & this.mask) == this.word || (start & 0xFF) == BYTE_ORDER_MARK) && isHeader(rows, row)) {
				rows.remove(row);
			}
		}
		return before - rows.count;
	}

	private boolean isHeader(Rows rows, int row) {
		for (int column = rows.width - 1; column > 0; column--) {
			String name = this.names.get(column);
			int length = rows.end(row, column) - rows.start(row, column);
			if (length < name.length() || length > 3 * name.length()
					|| (length > 0 && name.charAt(0) < 0x80 && rows.bytes()[rows.start(row, column)] != name.charAt(0))
					|| !rows.text(row, column).equals(name)) {
				return false;
			}
		}
		// After a byte-order mark, quotes did not start the cell and are still there.
		return rows.text(row, 0).replaceFirst("^\uFEFF(?:\"(.*)\"$)?", "$1").equals(this.names.getFirst());
	}

}
