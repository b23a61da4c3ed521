package dev.requestarena.json.internal.estimate;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * Counts the bytes of a body that may end up on the heap. It is exact to a buffer's
 * length, as the parser reads ahead.
 */
final class CountedBody extends InputStream {

	private final InputStream source;

	private long count;

	private boolean counting = true;

	CountedBody(InputStream source) {
		this.source = source;
	}

	@Override
	public int read() throws IOException {
		int value = this.source.read();
		this.count += (this.counting && value >= 0) ? 1 : 0;
		return value;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		int read = this.source.read(target, offset, length);
		this.count += this.counting ? Math.max(read, 0) : 0;
		return read;
	}

	/** Does not count what some work reads. */
	void leaveOut(Runnable reading) {
		this.counting = false;
		try {
			reading.run();
		}
		finally {
			this.counting = true;
		}
	}

	/** Reads the rest, and returns the count. */
	long total() throws IOException {
		return this.count + this.source.transferTo(OutputStream.nullOutputStream());
	}

}
