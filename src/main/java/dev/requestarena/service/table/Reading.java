package dev.requestarena.service.table;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;

import dev.requestarena.service.csv.Cell;
import org.jspecify.annotations.Nullable;

/**
 * How a file was read, which its sender should check before trusting a result. Immutable.
 *
 * @param headerLine from 1, or 0 if there is no header
 * @param leftOut the rows under the header that were not counted, but for empty lines
 * @param doubts the line of each guess that the file gave reason to doubt, by its name in
 * the API
 */
public record Reading(Charset charset, char delimiter, long headerLine, long rows, long leftOut, List<Column> columns,
		Map<String, Long> doubts) {

	/**
	 * A column that the request used.
	 *
	 * @param form the decimal mark of numbers, or the order of dates
	 * @param madeText the first cell that kept a key of mostly digits from having a type
	 */
	public record Column(String name, SortKey.Type type, @Nullable Enum<?> form, @Nullable Cell madeText) {
	}

}
