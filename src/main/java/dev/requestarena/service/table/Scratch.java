package dev.requestarena.service.table;

import java.io.OutputStream;
import java.util.Arrays;

import dev.requestarena.service.csv.Words;

/**
 * A reused heap buffer for a row or a few keys, always padded for reading by words.
 */
final class Scratch extends OutputStream {

	byte[] bytes = new byte[4 * Words.PADDING];

	int size;

	/** Makes room for more bytes, and returns the array. */
	byte[] reserve(int more) {
		int needed = this.size + more + Words.PADDING;
		if (needed > this.bytes.length) {
			this.bytes = Arrays.copyOf(this.bytes, Math.max(needed, this.bytes.length + this.bytes.length / 2));
		}
		return this.bytes;
	}

	/** Empties the buffer, and returns an array with room for this many bytes. */
	byte[] reset(int room) {
		this.size = 0;
		return reserve(room);
	}

	@Override
	public void write(int value) {
		reserve(1)[this.size++] = (byte) value;
	}

	@Override
	public void write(byte[] source, int from, int length) {
		System.arraycopy(source, from, reserve(length), this.size, length);
		this.size += length;
	}

}
