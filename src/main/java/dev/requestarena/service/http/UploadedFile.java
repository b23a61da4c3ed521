package dev.requestarena.service.http;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Locale;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.csv.Upload;
import jakarta.servlet.http.HttpServletRequest;
import org.apache.tomcat.util.http.fileupload.ParameterParser;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * The file that a request carries, as a stream: its raw body, or the one part of a form.
 *
 * @param charset the encoding that its content type names
 */
record UploadedFile(InputStream content, @Nullable String charset, Closeable decoder) implements Closeable {

	static UploadedFile of(InputStream body, HttpServletRequest request, CsvLimits limits) throws IOException {
		String type = request.getContentType();
		Upload decoded = isGzip(request) ? new Upload(body, limits).unpacked(false) : new Upload(body, limits);
		limits.checkUpload(request.getContentLengthLong());
		try {
			FormFile part = isOfType(type, MediaType.MULTIPART_FORM_DATA_VALUE) ? new FormFile(type, decoded) : null;
			return new UploadedFile((part != null) ? part : decoded,
					charsetOf((part != null) ? part.contentType() : type), decoded);
		}
		catch (IOException | RuntimeException ex) {
			decoded.close();
			throw ex;
		}
	}

	private static boolean isGzip(HttpServletRequest request) {
		String coding = String.join(",", Collections.list(request.getHeaders(HttpHeaders.CONTENT_ENCODING)));
		return switch (coding.strip().toLowerCase(Locale.ROOT)) {
			case "", "identity" -> false;
			case "gzip", "x-gzip" -> true;
			default -> throw new TableException(TableException.Kind.UNSUPPORTED, "Content-Encoding "
					+ TableException.quote(coding) + " is not supported. Send the file with gzip, or as it is.");
		};
	}

	/** A client that calls the file a form knows nothing of its encoding either. */
	private static @Nullable String charsetOf(@Nullable String type) {
		if (type == null || isOfType(type, MediaType.APPLICATION_FORM_URLENCODED_VALUE)) {
			return null;
		}
		ParameterParser parser = new ParameterParser();
		parser.setLowerCaseNames(true);
		try {
			return parser.parse(type, ';').get("charset");
		}
		catch (IllegalArgumentException ex) {
			throw TableException.badParameter("The Content-Type header is malformed. Use text/csv, or leave it out.");
		}
	}

	static boolean isOfType(@Nullable String header, String type) {
		return header != null && header.regionMatches(true, 0, type, 0, type.length());
	}

	@Override
	public void close() throws IOException {
		this.decoder.close();
	}

}
