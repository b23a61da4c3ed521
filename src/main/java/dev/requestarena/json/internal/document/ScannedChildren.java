package dev.requestarena.json.internal.document;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;

import dev.requestarena.json.internal.scan.JsonScanner;
import dev.requestarena.json.internal.scan.Lane;
import dev.requestarena.json.internal.scan.Name;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/**
 * Writes what the lane scans behind the end of a tape, where it counts only once it is
 * kept. It misses whatever needs an {@link Index} or a name with no number.
 */
final class ScannedChildren implements Lane.Children {

	private static final int LONGEST_SHORT_STRING = 0xFF - Tag.SHORT_STRING;

	private static final int LONGEST_SHORT_NUMBER = Tag.SHORT_STRING - Tag.SHORT_NUMBER - 1;

	/** For a name, and then a header or any short value. */
	private static final int ROOM = 256;

	/**
	 * The buffer is flushed with so much room left, so that few children make it grow.
	 */
	private static final int USUAL_CHILD = 768;

	private static final int GUESSES = 256;

	private final Tape tape;

	private final Names names;

	private final Runnable progress;

	/** The name that came last time, by the object's own name and the one before. */
	private final short[] guesses = new short[GUESSES];

	private @Nullable Name[] patterns = new Name[16];

	private Level parent = new Level(null);

	/** The number of the child's name, if it has one. */
	private int childName;

	/** Where the next byte goes in the tape's buffer. */
	private int end;

	ScannedChildren(Document document, Runnable progress) {
		this.tape = document.tape;
		this.names = document.names;
		this.progress = progress;
	}

	Lane.Children of(Level parent) {
		this.parent = parent;
		return this;
	}

	@Override
	public int read(JsonScanner in, int position) {
		this.end = this.tape.filled;
		if (!this.parent.object) {
			return element(in, position, this.parent, 0);
		}
		int number = name(in, position, context(0, this.childName));
		this.childName = number;
		return (number >= 0) ? member(in, this.parent, number) : MISS;
	}

	@Override
	public boolean keep() {
		this.parent.children++;
		this.parent.mayRepeat |= this.parent.object && this.parent.repeats(this.childName);
		this.tape.filled = this.end;
		this.tape.need(USUAL_CHILD);
		this.progress.run();
		return true;
	}

	private static int context(int owner, int previous) {
		return (owner * 37 + previous + 1) & (GUESSES - 1);
	}

	/** Returns a name's number, and sets {@link JsonScanner#after} to its value. */
	private int name(JsonScanner in, int position, int context) {
		int number = this.guesses[context];
		Name pattern = this.patterns[number];
		in.after = (pattern != null) ? pattern.passAt(in, position) : MISS;
		if (in.after < 0) {
			number = lookUp(in, position);
			this.guesses[context] = (short) Math.max(number, 0);
		}
		in.after = in.valueAfter(in.after);
		return (in.after >= 0) ? number : MISS;
	}

	/**
	 * Does the same from the end of the previous value, or tells that the object closed.
	 */
	private int nameAfter(JsonScanner in, int end, int context) {
		int number = this.guesses[context];
		Name pattern = this.patterns[number];
		if (pattern != null && pattern.followsAt(in, end)) {
			return number;
		}
		int child = in.following(end, '}');
		return (child >= 0) ? name(in, child, context) : child;
	}

	private int member(JsonScanner in, Level level, int number) {
		byte[] out = this.tape.bufferOf(this.end + ROOM);
		out[this.end] = (byte) (number >>> Byte.SIZE);
		out[this.end + 1] = (byte) number;
		this.end += 2;
		return value(in, in.after, out, level, number);
	}

	private int element(JsonScanner in, int position, Level level, int owner) {
		return value(in, position, this.tape.bufferOf(this.end + ROOM), level, owner);
	}

	private int lookUp(JsonScanner in, int position) {
		in.after = in.string.scan(position);
		// A name that is cut off must not take a number.
		int number = in.reached(in.after) ? this.names.number(in.string.text(), true) : MISS;
		if (number >= this.patterns.length) {
			this.patterns = Arrays.copyOf(this.patterns, 2 * number);
		}
		if (number >= 0 && this.patterns[number] == null) {
			this.patterns[number] = new Name(this.names.name(number));
		}
		return number;
	}

	private int value(JsonScanner in, int position, byte[] out, Level level, int owner) {
		byte first = in.at(position);
		if (first == '"') {
			return string(in, position, out);
		}
		if (first <= '9') {
			return number(in, position, out);
		}
		if (first == '{' || first == '[') {
			return (first == '{') ? object(in, position, level.descend(this.names), owner)
					: array(in, position, level, owner);
		}
		out[this.end++] = (byte) ((first == 'n') ? Tag.NULL : (first == 't') ? Tag.TRUE : Tag.FALSE);
		return (first == 'n') ? in.nullAt(position) : in.booleanAt(position);
	}

	private int string(JsonScanner in, int position, byte[] out) {
		int after = in.string.scan(position);
		int length = in.string.length();
		if (after >= 0 && in.string.isBasic() && length <= LONGEST_SHORT_STRING) {
			out[this.end] = (byte) (Tag.SHORT_STRING + length);
			in.copy(position + 1, length, out, this.end + 1);
			this.end += 1 + length;
		}
		else if (after >= 0) {
			unusualString(in);
		}
		return after;
	}

	private void unusualString(JsonScanner in) {
		byte[] encoded = in.string.isBasic() ? null : Chars.encode(in.string.text());
		int length = (encoded != null) ? encoded.length : in.string.length();
		byte[] out = this.tape.bufferOf(this.end + length + ROOM);
		int start = header(out, length, Tag.SHORT_STRING, LONGEST_SHORT_STRING, Tag.STRING);
		if (encoded != null) {
			System.arraycopy(encoded, 0, out, start, length);
		}
		else {
			in.copy(in.string.start(), length, out, start);
		}
	}

	private int number(JsonScanner in, int position, byte[] out) {
		int after = in.number.pass(position);
		if (after < 0) {
			return MISS;
		}
		int length = after - position;
		in.copy(position, length, out, header(out, length, Tag.SHORT_NUMBER, LONGEST_SHORT_NUMBER, Tag.NUMBER));
		return after;
	}

	/** Begins a string or a number, and returns where its bytes go. */
	private int header(byte[] out, int length, int shortTag, int longestShort, int longTag) {
		int start = this.end + ((length <= longestShort) ? 1 : Tag.HEADER_BYTES);
		if (length <= longestShort) {
			out[this.end] = (byte) (shortTag + length);
		}
		else {
			this.tape.setHeader(this.end, longTag, length);
		}
		this.end = start + length;
		return start;
	}

	private int array(JsonScanner in, int position, Level level, int owner) {
		int start = this.end;
		this.end += Tag.HEADER_BYTES;
		int child = in.first(position, '[');
		for (int count = 0; child >= 0 && count < Index.UNINDEXED; count++) {
			child = in.following(element(in, child, level, owner), ']');
		}
		return close(in, child, start, Tag.ARRAY, Tag.EMPTY_ARRAY);
	}

	private int object(JsonScanner in, int position, Level level, int owner) {
		int start = this.end;
		this.end += Tag.HEADER_BYTES;
		int child = in.first(position, '{');
		int number = (child >= 0) ? name(in, child, context(owner + 1, -1)) : child;
		for (int count = 0; number >= 0 && count < Index.UNINDEXED && !level.repeats(number); count++) {
			number = nameAfter(in, member(in, level, number), context(owner + 1, number));
		}
		return close(in, number, start, Tag.OBJECT, Tag.EMPTY_OBJECT);
	}

	private int close(JsonScanner in, int step, int start, int tag, int emptyTag) {
		int length = this.end - start - Tag.HEADER_BYTES;
		this.tape.setHeader(start, (length > 0) ? tag : emptyTag, length);
		if (length == 0) {
			this.end = start + 1;
		}
		return (step == JsonScanner.CLOSED) ? in.after : MISS;
	}

}
