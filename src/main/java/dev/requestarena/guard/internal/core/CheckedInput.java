package dev.requestarena.guard.internal.core;

import java.io.IOException;
import java.io.InputStream;

import dev.requestarena.web.internal.arena.HeapWatch;

/**
 * A stream whose reads are checkpoints. It inherits {@code readAllBytes} and the like, so
 * that they too go piece by piece.
 */
final class CheckedInput extends InputStream {

	private final InputStream in;

	private final HeapWatch.Intake intake;

	CheckedInput(InputStream in, HeapWatch.Intake intake) {
		this.in = in;
		this.intake = intake;
	}

	@Override
	public int read() throws IOException {
		int value = this.in.read();
		this.intake.took(null, 0, (value < 0) ? -1 : 1);
		return value;
	}

	@Override
	public int read(byte[] bytes, int offset, int length) throws IOException {
		int count = this.in.read(bytes, offset, length);
		this.intake.took(bytes, offset, count);
		return count;
	}

	@Override
	public long skip(long count) throws IOException {
		return this.in.skip(count);
	}

	@Override
	public int available() throws IOException {
		return this.in.available();
	}

	@Override
	public boolean markSupported() {
		return this.in.markSupported();
	}

	@Override
	public void mark(int limit) {
		this.in.mark(limit);
	}

	@Override
	public void reset() throws IOException {
		this.in.reset();
	}

	@Override
	public void close() throws IOException {
		this.in.close();
	}

}
