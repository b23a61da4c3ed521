package dev.requestarena.service.number;

import dev.requestarena.service.csv.Words;

/**
 * The fast path for numbers: an optional minus, and up to 17 digits with at most one
 * mark. The digits and the scale are packed in one long.
 */
public final class ShortNumbers {

	/** What any other cell gives. */
	public static final long NONE = Long.MIN_VALUE;

	/** As a mark, this matches no byte. */
	static final int NO_MARK = 0x100;

	private static final int SCALE_BITS = 5;

	private static final int MAX_LENGTH = 17;

	private ShortNumbers() {
	}

	public static long unscaled(long packed) {
		return packed >> SCALE_BITS;
	}

	public static int scale(long packed) {
		return (int) packed & ((1 << SCALE_BITS) - 1);
	}

	static long parse(byte[] bytes, int from, int to, int mark) {
		// 1 for a minus, with no branch: in real data the signs are hard to predict.
		int minus = (((bytes[from] & 0xFF) ^ '-') - 1) >>> 31;
		int length = to - from - minus;
		if (length < 1 || length > Long.BYTES) {
			return parseLonger(bytes, from + minus, to, mark, minus);
		}
		long digits = (Words.get(bytes, from + minus) ^ Words.repeat('0')) << (Long.SIZE - Byte.SIZE * length);
		long others = ~Words.below(digits, 10) & Words.TOP_BITS;
		int scale = 0;
		if (others != 0) {
			int shift = Long.numberOfTrailingZeros(others) - 7;
			if ((others & (others - 1)) != 0 || ((digits >>> shift) & 0xFF) != (mark ^ '0') || length == 1) {
				return NONE;
			}
			long before = (1L << shift) - 1;
			digits = ((digits & before) << Byte.SIZE) | (digits & (~before << Byte.SIZE));
			scale = 7 - (shift >>> 3);
		}
		return pack(valueOf(digits), minus, scale);
	}

	/** Joins eight digits into pairs, then fours, then one number. */
	private static long valueOf(long digits) {
		long pairs = (10 * digits + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
		long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
		return (10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL;
	}

	private static long parseLonger(byte[] bytes, int from, int to, int mark, int minus) {
		if (from >= to || to - from > MAX_LENGTH) {
			return NONE;
		}
		long value = 0;
		int scale = -1;
		for (int at = from; at < to; at++) {
			int digit = bytes[at] - '0';
			if (digit >= 0 && digit <= 9) {
				value = 10 * value + digit;
			}
			else if (bytes[at] == mark && scale < 0) {
				scale = to - at - 1;
			}
			else {
				return NONE;
			}
		}
		return pack(value, minus, Math.max(scale, 0));
	}

	private static long pack(long magnitude, int minus, int scale) {
		return (((magnitude ^ -minus) + minus) << SCALE_BITS) | scale;
	}

}
