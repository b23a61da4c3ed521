package dev.requestarena.web.internal.body;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/** Finds the charset of a body. */
final class Charsets {

	private Charsets() {
	}

	/** A byte order mark wins over the header, and UTF-8 is the default. */
	static Charset of(HttpHeaders headers, byte[] start) {
		String mark = HexFormat.of().formatHex(start);
		if (mark.startsWith("efbbbf")) {
			return StandardCharsets.UTF_8;
		}
		if (mark.equals("0000feff") || mark.equals("fffe0000")) {
			return StandardCharsets.UTF_32;
		}
		return (mark.startsWith("feff") || mark.startsWith("fffe")) ? StandardCharsets.UTF_16 : declared(headers);
	}

	static Charset declared(HttpHeaders headers) {
		MediaType type = headers.getContentType();
		return (type != null && type.getCharset() != null) ? type.getCharset() : StandardCharsets.UTF_8;
	}

	/**
	 * Returns the charset of JSON, unless it is one of Unicode's, which the parser tells
	 * apart.
	 */
	static @Nullable Charset legacy(HttpHeaders headers) {
		Charset charset = declared(headers);
		return (charset.name().startsWith("UTF-") || charset.equals(StandardCharsets.US_ASCII)) ? null : charset;
	}

}
