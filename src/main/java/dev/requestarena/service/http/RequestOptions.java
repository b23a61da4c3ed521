package dev.requestarena.service.http;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.Syntax;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.date.DateOrder;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.Missing;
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

	static final List<String> NAMES = List.of("delimiter", "charset", "decimal", "date", "missing", "header", "skip",
			"footer", "totals", "comment", "quote", "escape", "ragged", "spreadsheet");

	static final MediaType CSV = MediaType.parseMediaType("text/csv;charset=UTF-8");

	private static final Map<String, Character> DELIMITERS = Map.of("comma", ',', "semicolon", ';', "tab", '\t', "\\t",
			'\t', "pipe", '|', "space", ' ');

	private static final Map<String, DecimalMark> MARKS = Map.of("point", DecimalMark.POINT, "dot", DecimalMark.POINT,
			".", DecimalMark.POINT, "comma", DecimalMark.COMMA, ",", DecimalMark.COMMA);

	private RequestOptions() {
	}

	static TableOptions of(Query query, @Nullable String labelledCharset, HttpServletRequest request) {
		String charset = query.single("charset");
		long header = query.number("header", 0, -1);
		String quote = query.choice("quote", "double", "none");
		Syntax syntax = new Syntax((quote != null) ? quote.equals("double") : null,
				query.choice("escape", "backslash") != null, Objects.requireNonNullElse(query.single("comment"), ""));
		CsvOptions csv = new CsvOptions(CharsetNames.find((charset != null) ? charset : labelledCharset),
				delimiter(query.single("delimiter")), (header < 0) ? 0 : (header == 0) ? CsvOptions.NO_HEADER : header,
				query.flag("ragged"), query.number("skip", 0, 0), query.number("footer", 0, CsvOptions.NOT_GIVEN),
				syntax, UploadedFile.isOfType(request.getContentType(), MediaType.APPLICATION_FORM_URLENCODED_VALUE));
		String dates = query.choice("date", "dmy", "mdy", "ymd");
		ReplyFormat csvFormat = query.flag("spreadsheet") ? ReplyFormat.SPREADSHEET : ReplyFormat.CSV;
		return new TableOptions(csv, Query.meaning("decimal", query.single("decimal"), MARKS, "point or comma"),
				prefersJson(request) ? ReplyFormat.JSON : csvFormat,
				(dates != null) ? DateOrder.valueOf(dates.toUpperCase(Locale.ROOT)) : null,
				new Missing(query.all("missing")), query.choice("totals", "data") != null || csv.footer() == 0);
	}

	private static @Nullable Character delimiter(@Nullable String value) {
		return (value != null && value.length() == 1) ? Character.valueOf(value.charAt(0)) : Query.meaning("delimiter",
				value, DELIMITERS, "comma, semicolon, tab, pipe, space or one punctuation mark");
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
