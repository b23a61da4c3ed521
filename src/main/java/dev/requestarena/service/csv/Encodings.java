package dev.requestarena.service.csv;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Tells from a file's first bytes how its text is encoded, or that it is not text.
 */
final class Encodings {

	private static final int HEAD_BYTES = 1024;

	/** A tenth of random bytes are control characters, and next to none of a text's. */
	private static final int BINARY_ONE_IN = 16;

	private static final Signature<String> GZIP = Signature.of("1f8b08", "a gzip file inside another");

	private static final Signature<String> ZIP = Signature.of("504b0304",
			"a workbook (.xlsx, .ods) or another zip archive, inside an archive");

	private static final List<Signature<Charset>> BYTE_ORDER_MARKS = List.of(
			Signature.of("efbbbf", StandardCharsets.UTF_8), Signature.of("fffe0000", StandardCharsets.UTF_32LE),
			Signature.of("0000feff", StandardCharsets.UTF_32BE), Signature.of("fffe", StandardCharsets.UTF_16LE),
			Signature.of("feff", StandardCharsets.UTF_16BE));

	private static final List<Signature<String>> OTHER_FORMATS = List.of(GZIP, ZIP,
			Signature.of("d0cf11e0", "an Excel workbook (.xls) or another Office document"),
			Signature.of("255044462d", "a PDF document"), Signature.of("89504e47", "a PNG image"),
			Signature.of("ffd8ff", "a JPEG image"), Signature.of("5041523115", "a Parquet file"),
			Signature.of("53514c69746520666f726d6174203300", "an SQLite database"),
			Signature.of("28b52ffd", "a Zstandard archive"), Signature.of("fd377a585a00", "an xz archive"),
			Signature.of("3c3f786d6c20", "an XML document"));

	private Encodings() {
	}

	static boolean isGzip(Upload upload) throws IOException {
		return GZIP.starts(upload.peek(GZIP.bytes.length));
	}

	static boolean isZip(Upload upload) throws IOException {
		return ZIP.starts(upload.peek(ZIP.bytes.length));
	}

	static TextInput open(Upload upload, @Nullable Charset declared) throws IOException {
		byte[] head = upload.peek(HEAD_BYTES);
		for (Signature<Charset> mark : BYTE_ORDER_MARKS) {
			if (mark.starts(head)) {
				upload.skipNBytes(mark.bytes.length);
				return decode(upload, mark.meaning);
			}
		}
		for (Signature<String> format : OTHER_FORMATS) {
			if (format.starts(head)) {
				throw notCsv(format.meaning);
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

	private static TextInput decode(Upload upload, Charset charset) {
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

	private static final class Signature<T> {

		private final byte[] bytes;

		private final T meaning;

		private Signature(byte[] bytes, T meaning) {
			this.bytes = bytes;
			this.meaning = meaning;
		}

		static <T> Signature<T> of(String hex, T meaning) {
			return new Signature<>(HexFormat.of().parseHex(hex), meaning);
		}

		boolean starts(byte[] head) {
			int length = this.bytes.length;
			return head.length >= length && Arrays.equals(head, 0, length, this.bytes, 0, length);
		}

	}

}
