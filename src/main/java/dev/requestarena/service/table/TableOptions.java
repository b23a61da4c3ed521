package dev.requestarena.service.table;

import org.jspecify.annotations.Nullable;

import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.date.DateOrder;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.reply.ReplyFormat;

/**
 * How to read a file and write the reply. Immutable.
 *
 * @param decimal the decimal mark, or {@code null} to learn it from each column
 * @param dates which of day and month is first, or {@code null} to learn it likewise
 * @param totalsAreData whether a row that is the sum of others is never refused
 */
public record TableOptions(CsvOptions csv, @Nullable DecimalMark decimal, ReplyFormat format, @Nullable DateOrder dates,
		Missing missing, boolean totalsAreData) {

	/** Detects everything, and replies in CSV. */
	public static final TableOptions DEFAULTS = new TableOptions(CsvOptions.DETECT, null, ReplyFormat.CSV);

	public TableOptions(CsvOptions csv, @Nullable DecimalMark decimal, ReplyFormat format) {
		this(csv, decimal, format, null, Missing.USUAL);
	}

	/** A footer of no lines says that any total is data. */
	public TableOptions(CsvOptions csv, @Nullable DecimalMark decimal, ReplyFormat format, @Nullable DateOrder dates,
			Missing missing) {
		this(csv, decimal, format, dates, missing, csv.footer() == 0);
	}

}
