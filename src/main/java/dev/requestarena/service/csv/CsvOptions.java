package dev.requestarena.service.csv;

import java.nio.charset.Charset;

import org.jspecify.annotations.Nullable;

/**
 * What the sender says about a file. Whatever is left out is detected. Immutable.
 *
 * @param charset the encoding, which a byte-order mark overrides
 * @param delimiter the character between fields
 * @param headerLine the line that the header is on, from 1; 0 to look for it; or
 * {@link #NO_HEADER}
 * @param ragged whether rows may leave out, or add, empty fields at their end
 * @param skip the rows under the header that are not data
 * @param footer the lines at the end that are not data, or {@link #NOT_GIVEN}
 * @param syntax quotes, escapes and comments
 * @param sentAsForm whether the file came labelled as a form, as it does from
 * {@code curl -d}
 */
public record CsvOptions(@Nullable Charset charset, @Nullable Character delimiter, long headerLine, boolean ragged,
		long skip, long footer, Syntax syntax, boolean sentAsForm) {

	public static final long NO_HEADER = -1;

	public static final long NOT_GIVEN = -1;

	public static final CsvOptions DETECT = new CsvOptions(null, null, 0, false);

	public CsvOptions {
		if (delimiter != null && !isDelimiter(delimiter)) {
			throw TableException.badParameter(TableException.quote(delimiter.toString())
					+ " cannot be a delimiter. Use comma, semicolon, tab, pipe, space or another ASCII punctuation mark.");
		}
	}

	public CsvOptions(@Nullable Charset charset, @Nullable Character delimiter, long headerLine, boolean ragged) {
		this(charset, delimiter, headerLine, ragged, 0, NOT_GIVEN, Syntax.USUAL, false);
	}

	static boolean isDelimiter(char mark) {
		return mark == ' ' || mark == '\t'
				|| (mark > ' ' && mark < 0x7F && mark != '"' && !Character.isLetterOrDigit(mark));
	}

}
