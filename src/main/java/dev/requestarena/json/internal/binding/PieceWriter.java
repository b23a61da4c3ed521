package dev.requestarena.json.internal.binding;

import java.io.Writer;

/** Takes a string from a parser, piece by piece. */
public final class PieceWriter extends Writer {

	private final Taker taker;

	public PieceWriter(Taker taker) {
		this.taker = taker;
	}

	@Override
	public void write(char[] chars, int from, int count) {
		this.taker.take(chars, from, count);
	}

	@Override
	public void flush() {
	}

	@Override
	public void close() {
	}

	/** What gets the pieces. */
	public interface Taker {

		void take(char[] chars, int from, int count);

	}

}
