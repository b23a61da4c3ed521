package dev.requestarena.allocator;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Bytes as a value: unlike an array, equal to another with the same contents, and ordered
 * as unsigned bytes. It is an immutable object on the heap, which any thread may use.
 */
public final class ByteString implements Comparable<ByteString> {

	final byte[] bytes;

	ByteString(byte[] bytes) {
		this.bytes = bytes;
	}

	/** Copies bytes. */
	public static ByteString of(byte... bytes) {
		return new ByteString(bytes.clone());
	}

	/** Copies part of an array. */
	public static ByteString copyOf(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return new ByteString(Arrays.copyOfRange(bytes, offset, offset + length));
	}

	/** Counts the bytes. */
	public int length() {
		return this.bytes.length;
	}

	/** Reads one byte. */
	public byte byteAt(int index) {
		return this.bytes[index];
	}

	/** Copies the contents. */
	public byte[] toByteArray() {
		return this.bytes.clone();
	}

	@Override
	public int compareTo(ByteString other) {
		return Arrays.compareUnsigned(this.bytes, other.bytes);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof ByteString that && Arrays.equals(this.bytes, that.bytes);
	}

	@Override
	public int hashCode() {
		return Arrays.hashCode(this.bytes);
	}

	/** Returns the contents in hexadecimal. */
	@Override
	public String toString() {
		return HexFormat.of().formatHex(this.bytes);
	}

}
