package dev.requestarena.container.internal.view;

import java.util.Objects;

import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.sequence.Text;

/**
 * Bytes that hold text, as a {@link CharSequence}.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class TextView implements CharSequence {

	final RingSequence<Byte> contents;

	protected TextView(RingSequence<Byte> contents) {
		this.contents = contents;
	}

	@Override
	public int length() {
		return Text.length(this.contents);
	}

	@Override
	public char charAt(int index) {
		return Text.get(this.contents, Objects.checkIndex(index, length()));
	}

	/** Copies part of the text to the heap. */
	@Override
	public String subSequence(int start, int end) {
		Objects.checkFromToIndex(start, end, length());
		return Text.substring(this.contents, start, end);
	}

	/**
	 * Copies the text to the heap. A string that has been released says so instead; use
	 * {@link #subSequence} to have that throw.
	 */
	@Override
	public String toString() {
		return this.contents.describe(this, () -> subSequence(0, length()));
	}

}
