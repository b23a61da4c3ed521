package dev.requestarena.service.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Tells from a file's first bytes how its text is encoded, or that it is not text.
 */
final class Encodings {

	private static final int HEAD_BYTES = 1024;

	/** A tenth of random bytes are control characters, and next to none of a text's. */
	private static final int BINARY_ONE_IN = 16;

	static final String GZIP = "1f8b08";

	static final String ZIP = "504b0304";

	/** The mark of UTF-32LE starts with that of UTF-16LE, and so comes before it. */
	private static final List<Charset> MARKED = List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_32LE,
			StandardCharsets.UTF_32BE, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE);

	private static final Map<String, String> OTHER_FORMATS = Map.ofEntries(
			Map.entry(GZIP, "a gzip file inside another"),
			Map.entry(ZIP, "a workbook (.xlsx, .ods) or another zip archive, inside an archive"),
			Map.entry("d0cf11e0", "an Excel workbook (.xls) or another Office document"),
			Map.entry("255044462d", "a PDF document"), Map.entry("89504e47", "a PNG image"),
			Map.entry("ffd8ff", "a JPEG image"), Map.entry("5041523115", "a Parquet file"),
			Map.entry("53514c69746520666f726d6174203300", "an SQLite database"),
			Map.entry("28b52ffd", "a Zstandard archive"), Map.entry("fd377a585a00", "an xz archive"),
			Map.entry("3c3f786d6c20", "an XML document"));

	private Encodings() {
	}

	/**
	 * Returns a file's first bytes in hexadecimal, as its format's signature is written.
	 */
	static String start(Upload upload) throws IOException {
		return HexFormat.of().formatHex(upload.peek(16));
	}

	static InputStream open(Upload upload, @Nullable Charset declared) throws IOException {
		byte[] head = upload.peek(HEAD_BYTES);
		String start = start(upload);
		for (Charset charset : MARKED) {
			byte[] mark = "\uFEFF".getBytes(charset);
			if (start.startsWith(HexFormat.of().formatHex(mark))) {
				upload.skipNBytes(mark.length);
				return decode(upload, charset);
			}
		}
		for (Map.Entry<String, String> format : OTHER_FORMATS.entrySet()) {
			if (start.startsWith(format.getKey())) {
				throw notCsv(format.getValue());
			}
		}
		Charset unmarked = unmarkedUtf16(head);
		if (declared != null && !(declared.equals(StandardCharsets.UTF_16) && unmarked != null)) {
			if (isBinary(head) && !declared.name().matches(".*UTF-(16|32).*|IBM.*|.*2022.*")) {
				throw notCsv("binary data, or at least not " + declared.name() + " text");
			}
			return decode(upload, declared);
		}
		if (unmarked != null) {
			return decode(upload, unmarked);
		}
		if (isBinary(head)) {
			throw notCsv("binary data");
		}
		return new Utf8Input(upload, false);
	}

	private static InputStream decode(Upload upload, Charset charset) {
		return charset.equals(StandardCharsets.UTF_8) ? new Utf8Input(upload, true) : new CharsetInput(upload, charset);
	}

	/** In UTF-16 each ASCII character has a zero byte, always on the same side. */
	private static @Nullable Charset unmarkedUtf16(byte[] head) {
		int[] zeros = new int[2];
		for (int at = 0; at < head.length; at++) {
			zeros[at % 2] += (head[at] == 0) ? 1 : 0;
		}
		int most = Math.max(zeros[0], zeros[1]);
		if (most < Math.max(2, head.length / 16) || Math.min(zeros[0], zeros[1]) > most / 8) {
			return null;
		}
		return (zeros[0] > zeros[1]) ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
	}

	private static boolean isBinary(byte[] head) {
		int controls = 0;
		for (byte each : head) {
			controls += (each >= 0 && each < ' ' && "\t\n\r\f\033".indexOf(each) < 0) ? 1 : 0;
		}
		return controls > Math.max(2, head.length / BINARY_ONE_IN);
	}

	static UnreadableException notCsv(String what) {
		return new UnreadableException("the file is " + what + ", not CSV. Save or export it as CSV, and send that.");
	}

}
