package dev.requestarena.service.http;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

import dev.requestarena.service.table.Reading;
import dev.requestarena.service.table.SortKey;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Tells the client how its file was read, in structured fields of RFC 9651. Text from the
 * file is cut short and percent-encoded.
 */
final class ReadingHeaders {

	static final String READ_AS = "Read-As";

	static final String SORTED_AS_TEXT = "Sorted-As-Text";

	/** These keep each header to a few kilobytes. */
	private static final int MOST_KEYS = 3;

	private static final int MOST_CHARACTERS = 40;

	private static final int MOST_COLUMN_BYTES = 1000;

	private ReadingHeaders() {
	}

	static void set(Reading reading, HttpServletResponse response) {
		StringJoiner columns = new StringJoiner(" ", "(", ")");
		List<String> textKeys = new ArrayList<>();
		int unlisted = reading.columns().size();
		for (Reading.Column column : reading.columns()) {
			String item = displayString(column.name()) + ";type=" + token(column.type()) + ((column.form() == null) ? ""
					: ((column.type() == SortKey.Type.DATE) ? ";date=" : ";decimal=") + token(column.form()));
			if (columns.length() + item.length() <= MOST_COLUMN_BYTES) {
				columns.add(item);
				unlisted--;
			}
			if (column.madeText() != null && textKeys.size() < MOST_KEYS) {
				textKeys.add(displayString(column.name()) + ";cell=" + displayString(column.madeText().text())
						+ ";line=" + column.madeText().line());
			}
		}
		String doubts = reading.doubts()
			.entrySet()
			.stream()
			.map((doubt) -> doubt.getKey() + ";line=" + doubt.getValue())
			.collect(Collectors.joining(" "));
		response.setHeader(READ_AS, "charset=\"" + reading.charset().name() + "\", delimiter="
				+ displayString(String.valueOf(reading.delimiter())) + ", header=" + reading.headerLine() + ", rows="
				+ reading.rows() + ", left-out=" + reading.leftOut() + ", columns=" + columns
				+ ((unlisted > 0) ? ";more=" + unlisted : "") + (doubts.isEmpty() ? "" : ", doubts=(" + doubts + ")"));
		if (!textKeys.isEmpty()) {
			response.setHeader(SORTED_AS_TEXT, String.join(", ", textKeys));
		}
	}

	private static String token(Enum<?> value) {
		return value.name().toLowerCase(Locale.ROOT);
	}

	private static String displayString(String text) {
		StringBuilder field = new StringBuilder("%\"");
		int end = text.offsetByCodePoints(0, Math.min(text.codePointCount(0, text.length()), MOST_CHARACTERS));
		for (byte each : text.substring(0, end).getBytes(StandardCharsets.UTF_8)) {
			field.append((each < ' ' || each == 0x7F || each == '%' || each == '"')
					? "%" + HexFormat.of().toHexDigits(each) : String.valueOf((char) each));
		}
		return field.append('"').toString();
	}

}
