package dev.requestarena.service.http;

import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.TableOptions;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/**
 * Reads the parameters and headers that both endpoints share.
 */
final class RequestOptions {

	static final List<String> NAMES = List.of("delimiter", "charset", "decimal", "header", "ragged", "spreadsheet");

	static final MediaType CSV = MediaType.parseMediaType("text/csv;charset=UTF-8");

	private RequestOptions() {
	}

	static TableOptions of(Query query, @Nullable String labelledCharset, HttpServletRequest request) {
		String charset = query.single("charset");
		CsvOptions csv = new CsvOptions(charset((charset != null) ? charset : labelledCharset),
				delimiter(query.single("delimiter")), query.number("header", 1, 0), query.flag("ragged"));
		ReplyFormat csvFormat = query.flag("spreadsheet") ? ReplyFormat.SPREADSHEET : ReplyFormat.CSV;
		return new TableOptions(csv, decimal(query.single("decimal")),
				prefersJson(request) ? ReplyFormat.JSON : csvFormat);
	}

	private static @Nullable Charset charset(@Nullable String name) {
		try {
			return (name != null) ? Charset.forName(name) : null;
		}
		catch (IllegalArgumentException ex) {
			throw TableException.badParameter("The charset " + TableException.quote(String.valueOf(name))
					+ " is unknown. Use a name such as UTF-8, UTF-16LE or windows-1252.");
		}
	}

	private static @Nullable Character delimiter(@Nullable String value) {
		if (value == null) {
			return null;
		}
		String mark = switch (value.toLowerCase(Locale.ROOT)) {
			case "comma" -> ",";
			case "semicolon" -> ";";
			case "tab", "\\t" -> "\t";
			case "pipe" -> "|";
			default -> value;
		};
		if (mark.length() != 1) {
			throw Query.invalid("delimiter", value, "comma, semicolon, tab, pipe or one punctuation mark");
		}
		return mark.charAt(0);
	}

	private static @Nullable DecimalMark decimal(@Nullable String value) {
		if (value == null) {
			return null;
		}
		return switch (value.toLowerCase(Locale.ROOT)) {
			case "point", "dot", "." -> DecimalMark.POINT;
			case "comma", "," -> DecimalMark.COMMA;
			default -> throw Query.invalid("decimal", value, "point or comma");
		};
	}

	private static boolean prefersJson(HttpServletRequest request) {
		try {
			List<MediaType> accepted = MediaType
				.parseMediaTypes(Collections.list(request.getHeaders(HttpHeaders.ACCEPT)));
			return preference(accepted, MediaType.APPLICATION_JSON) > preference(accepted, CSV);
		}
		catch (InvalidMediaTypeException ex) {
			throw TableException.badParameter("The Accept header is malformed. Use text/csv or application/json.");
		}
	}

	/** A type's quality; at equal quality, one that is named beats a wildcard. */
	private static double preference(List<MediaType> accepted, MediaType type) {
		double wildcard = 0;
		for (MediaType each : accepted) {
			if (each.equalsTypeAndSubtype(type)) {
				return each.getQualityValue();
			}
			if (each.includes(type)) {
				wildcard = Math.max(wildcard, Math.nextDown(each.getQualityValue()));
			}
		}
		return wildcard;
	}

}
