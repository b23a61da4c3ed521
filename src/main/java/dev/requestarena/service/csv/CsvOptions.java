package dev.requestarena.service.csv;

import java.nio.charset.Charset;

import org.jspecify.annotations.Nullable;

/**
 * What the sender says about a file. Whatever is left out is detected. Immutable.
 *
 * @param charset the encoding, which a byte-order mark overrides
 * @param delimiter the character between fields
 * @param headerLine the line that the header is on, from 1, or 0 to look for it
 * @param ragged whether rows may leave out, or add, empty fields at their end
 */
public record CsvOptions(@Nullable Charset charset, @Nullable Character delimiter, long headerLine, boolean ragged) {

	public static final CsvOptions DETECT = new CsvOptions(null, null, 0, false);

	public CsvOptions {
		if (delimiter != null && !isDelimiter(delimiter)) {
			throw TableException.badParameter(TableException.quote(delimiter.toString())
					+ " cannot be a delimiter. Use comma, semicolon, tab, pipe or another ASCII punctuation mark.");
		}
	}

	static boolean isDelimiter(char mark) {
		return mark == '\t' || (mark > ' ' && mark < 0x7F && mark != '"' && !Character.isLetterOrDigit(mark));
	}

}
