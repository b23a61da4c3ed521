package dev.requestarena.service.http;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

import jakarta.servlet.http.HttpServletResponse;

import dev.requestarena.service.table.TextFallback;

/**
 * Tells the client of keys that were sorted as text, in a structured field of RFC 9651.
 */
final class FallbackHeader {

	static final String NAME = "Sorted-As-Text";

	/** These keep the header to a few kilobytes. */
	private static final int MOST_KEYS = 3;

	private static final int MOST_CHARACTERS = 40;

	private FallbackHeader() {
	}

	static void set(List<TextFallback> fallbacks, boolean lines, HttpServletResponse response) {
		if (!fallbacks.isEmpty()) {
			response.setHeader(NAME,
					fallbacks.stream()
						.limit(MOST_KEYS)
						.map((each) -> displayString(each.column()) + ";cell=" + displayString(each.cell().text())
								+ (lines ? ";line=" + each.cell().line() : ""))
						.collect(Collectors.joining(", ")));
		}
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
