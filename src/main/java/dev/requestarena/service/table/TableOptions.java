package dev.requestarena.service.table;

import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.reply.ReplyFormat;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file and write the reply. Immutable.
 *
 * @param decimal the decimal mark, or {@code null} to learn it from each column
 */
public record TableOptions(CsvOptions csv, @Nullable DecimalMark decimal, ReplyFormat format) {

	/** Detects everything, and replies in CSV. */
	public static final TableOptions DEFAULTS = new TableOptions(CsvOptions.DETECT, null, ReplyFormat.CSV);

}
