package dev.requestarena.json.internal.document;

/**
 * The first byte of a value on the tape, and of a member's name.
 * <p>
 * A tag from {@link #NUMBER} to {@link #INDEXED_OBJECT} is followed by the length of the
 * rest, in four bytes. A number is its text, so it keeps its digits. In text each
 * {@code char} is encoded by itself as UTF-8 would, so an unpaired surrogate survives. An
 * array's elements follow one another, as do an object's names and values. {@link Index}
 * says what follows those of a large one.
 */
final class Tag {

	static final int NULL = 0;

	static final int FALSE = 1;

	static final int TRUE = 2;

	static final int EMPTY_ARRAY = 3;

	static final int EMPTY_OBJECT = 4;

	static final int NUMBER = 5;

	static final int STRING = 6;

	static final int ARRAY = 7;

	static final int OBJECT = 8;

	static final int INDEXED_ARRAY = 9;

	static final int INDEXED_OBJECT = 10;

	/** Plus the number of bytes. */
	static final int SHORT_NUMBER = 0x20;

	/** Plus the number of bytes. */
	static final int SHORT_STRING = 0x40;

	/** A tag and a length. */
	static final int HEADER_BYTES = 5;

	/** In a name: another member has the same one, and this one does not count. */
	static final int REPLACED = 0x80;

	/**
	 * In a name: its length is in the lower bits, and its text follows. Otherwise they
	 * and the next byte are its number.
	 */
	static final int SPELLED = 0x40;

	/** As that length: the real one follows, in four bytes. */
	static final int LONG_NAME = 0x3F;

	private Tag() {
	}

}
