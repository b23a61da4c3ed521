package dev.requestarena.allocator.internal.derive;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * A {@link BigDecimal} with its scale, as a byte string: the unscaled value, then the
 * scale. One that fits a {@code long} is twelve bytes, and is written as two words.
 */
final class DecimalType extends ElementType<BigDecimal> {

	private static final BinaryType<byte[]> BYTES = ElementTypes.BYTE_ARRAY;

	private static final int SHORT_BYTES = Long.BYTES + Integer.BYTES;

	/** So many digits always fit a {@code long}; more take at least nine bytes. */
	private static final int SHORT_DIGITS = 18;

	DecimalType() {
		super(BigDecimal.class, BYTES.byteSize(), BYTES.byteAlignment());
	}

	private static long unscaled(BigDecimal value) {
		return value.scaleByPowerOfTen(value.scale()).longValue();
	}

	static long tail(int scale) {
		return PackedBytes.withLength(Integer.toUnsignedLong(scale), SHORT_BYTES);
	}

	private static byte[] longForm(BigDecimal value) {
		byte[] digits = value.unscaledValue().toByteArray();
		ByteBuffer bytes = ByteBuffer.allocate(1 + digits.length + Integer.BYTES);
		return bytes.put((byte) (digits[0] >> 7)).put(digits).putInt(value.scale()).array();
	}

	@Override
	public void construct(Store store, long at, BigDecimal value) {
		if (value.precision() > SHORT_DIGITS) {
			BYTES.construct(store, at, longForm(value));
		}
		else {
			PackedBytes.set(store, at, unscaled(value));
			PackedBytes.set(store, at + Long.BYTES, tail(value.scale()));
		}
	}

	@Override
	public BigDecimal read(Store store, long at) {
		long tail = PackedBytes.get(store, at + Long.BYTES);
		if (tail >>> PackedBytes.LENGTH_SHIFT == SHORT_BYTES) {
			return BigDecimal.valueOf(PackedBytes.get(store, at), (int) tail);
		}
		byte[] bytes = BYTES.read(store, at);
		int digits = bytes.length - Integer.BYTES;
		return new BigDecimal(new BigInteger(bytes, 0, digits), ByteBuffer.wrap(bytes).getInt(digits));
	}

	@Override
	public void destroy(Store store, long at) {
		BYTES.destroy(store, at);
	}

	@Override
	public BigDecimal defaultValue(Store store) {
		return BigDecimal.ZERO;
	}

	@Override
	public boolean endsWithStore() {
		return true;
	}

	@Override
	public long hash(Object value, long seed) {
		if (!(value instanceof BigDecimal number)) {
			return seed;
		}
		return (number.precision() > SHORT_DIGITS) ? BYTES.hash(longForm(number), seed)
				: SeededHash.ofWords(unscaled(number), tail(number.scale()), seed);
	}

}
