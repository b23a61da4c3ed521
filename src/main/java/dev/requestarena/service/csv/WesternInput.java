package dev.requestarena.service.csv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads an undeclared file as Windows-1252, unless its text does not look Western. Nearly
 * any bytes decode in that code page, so each character beyond ASCII is judged by the two
 * on either side of it.
 */
final class WesternInput extends BulkInputStream {

	static final Charset CHARSET = Charset.forName("windows-1252");

	private static final byte[][] UTF_8 = IntStream.range(0, 256)
		.mapToObj((value) -> new String(new byte[] { (byte) value }, CHARSET).getBytes(StandardCharsets.UTF_8))
		.toArray(byte[][]::new);

	/** One character in so many may be odd, since a name can be spelt in any way. */
	private static final int ODD_ONE_IN = 32;

	private final Upload upload;

	private final byte[] raw = new byte[4 * 1024];

	/** The size of the last read that had text. */
	private int held;

	/** Recent windows, and their signs. */
	private final long[] judged = new long[1024];

	private final LetterSign[] signs = new LetterSign[1024];

	private final Map<LetterSign, long[]> counts = new EnumMap<>(LetterSign.class);

	/** The last five bytes. */
	private long window;

	/** The line ends since the most suspect character. */
	private long linesBack;

	WesternInput(Upload upload, int lastTwoBytes) {
		this.upload = upload;
		this.window = lastTwoBytes;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		int room = (count(LetterSign.FOREIGN) > 0) ? 0 : Math.min(this.raw.length, length / 3);
		int count = this.upload.readNBytes(this.raw, 0, room);
		this.held = (count > 0) ? count : this.held;
		int out = offset;
		for (int at = 0; at < count; at++) {
			byte next = this.raw[at];
			see(next);
			if (next >= 0) {
				target[out++] = next;
				continue;
			}
			for (byte each : UTF_8[next & 0xFF]) {
				target[out++] = each;
			}
		}
		return (count > 0) ? out - offset : end();
	}

	private void see(byte next) {
		this.linesBack += endsLine(next, this.window) ? 1 : 0;
		this.window = ((this.window << Byte.SIZE) | (next & 0xFF)) & 0xFF_FFFF_FFFFL;
		if ((byte) (this.window >> 16) < 0) {
			judge(this.window);
		}
	}

	private static boolean endsLine(byte next, long before) {
		return next == '\r' || (next == '\n' && (byte) before != '\r');
	}

	private void judge(long five) {
		int slot = (int) ((five * 0x9E3779B97F4A7C15L) >>> 54);
		if (this.judged[slot] != five) {
			this.judged[slot] = five;
			this.signs[slot] = LetterSign
				.of(new String(ByteBuffer.allocate(Long.BYTES).putLong(five).array(), 3, 5, CHARSET));
		}
		// The line to point to is that of the first character of the gravest sign.
		if (this.counts.computeIfAbsent(this.signs[slot], (_) -> new long[1])[0]++ == 0
				&& Collections.min(this.counts.keySet()) == this.signs[slot]) {
			this.linesBack = (endsLine((byte) five, five >> 8) ? 1L : 0) + (endsLine((byte) (five >> 8), -1) ? 1 : 0);
		}
	}

	private long count(LetterSign sign) {
		return this.counts.getOrDefault(sign, new long[1])[0];
	}

	private int end() throws UnreadableException {
		// Two spaces bring the last character to the middle.
		see((byte) ' ');
		see((byte) ' ');
		if (count(LetterSign.FOREIGN) == 0
				&& ODD_ONE_IN * count(LetterSign.ODD) <= Stream.of(LetterSign.values()).mapToLong(this::count).sum()
				&& (count(LetterSign.ICELANDIC) == 0 || count(LetterSign.NOT_TURKISH) > 0)) {
			return -1;
		}
		// Only encodings in which the text at hand is valid are named.
		throw new UnreadableException(
				Stream
					.of("windows-1252", "windows-1250", "windows-1254", "windows-1257", "windows-1251", "GBK",
							"Shift_JIS", "x-MacRoman", "IBM850")
					.filter((name) -> !Charset.forName(name)
						.newDecoder()
						.decode(ByteBuffer.wrap(this.raw, 0, this.held), CharBuffer.allocate(this.held), false)
						.isError())
					.collect(Collectors.joining(", charset=",
							"the text is not UTF-8, and its letters are unusual for Windows-1252. "
									+ "Save the file as UTF-8, or name its encoding, such as charset=",
							".")),
				this.linesBack);
	}

}
