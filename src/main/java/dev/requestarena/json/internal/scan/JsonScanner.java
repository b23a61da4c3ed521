package dev.requestarena.json.internal.scan;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The grammar of strict JSON, over part of an array. A method takes the position of a
 * token and returns the one after it, or {@link #MISS}.
 * <p>
 * A token may run into the stale bytes beyond the limit, which saves a test for each
 * byte. So it counts only once {@link #next} has found another after it.
 */
public final class JsonScanner {

	/** In place of a position: the input is wrong, unusual or not all here. */
	public static final int MISS = -1;

	/** In place of a child's position: its parent has ended, at {@link #after}. */
	public static final int CLOSED = -2;

	/** The array reaches so far beyond the limit. */
	static final int SLACK = 32;

	private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

	private static final int NULL = 0x6C6C756E;

	private static final int TRUE = 0x65757274;

	private static final long FALSE = 0x65736C6166L;

	/** The latest string. */
	public final StringToken string = new StringToken(this);

	/** The latest number. */
	public final NumberToken number = new NumberToken(this);

	/** The position after a value, from a method that returns something else. */
	public int after;

	byte[] bytes = {};

	int limit;

	/** Whether a miss came from reaching the limit. */
	boolean starved;

	/** The line ends that have been passed. */
	int lines;

	/** Where the last of those ended. */
	int lineStart;

	/** How many more arrays and objects may be opened. */
	private int depth;

	void begin(byte[] bytes, int limit, int depth) {
		this.bytes = bytes;
		this.limit = limit;
		this.depth = depth;
		this.starved = false;
		this.lines = 0;
	}

	/** Copies part of a token to an array, where it may overwrite 16 bytes. */
	public void copy(int from, int count, byte[] target, int at) {
		if (count <= 2 * Long.BYTES) {
			WORDS.set(target, at, word(from));
			WORDS.set(target, at + Long.BYTES, word(from + Long.BYTES));
		}
		else {
			System.arraycopy(this.bytes, from, target, at, count);
		}
	}

	public byte at(int position) {
		return this.bytes[position];
	}

	long word(int position) {
		return (long) WORDS.get(this.bytes, position);
	}

	int starve() {
		this.starved = true;
		return MISS;
	}

	/** Tells whether a token that ends here is real. It passes a miss on. */
	public boolean reached(int end) {
		this.starved |= end > this.limit;
		return end >= 0 && end <= this.limit;
	}

	/** Finds the next token. It passes a miss on. */
	int next(int position) {
		return (position >= 0 && position < this.limit && this.bytes[position] > ' ') ? position : skipSpace(position);
	}

	private int skipSpace(int from) {
		if (from < 0) {
			return MISS;
		}
		for (int position = from; position < this.limit; position++) {
			byte found = this.bytes[position];
			if (found == '\n' || (found == '\r' && this.bytes[position + 1] != '\n')) {
				this.lines++;
				this.lineStart = position + 1;
			}
			else if (found != ' ' && found != '\t' && found != '\r') {
				return position;
			}
		}
		return starve();
	}

	/** Opens an array or an object, and finds its first child. */
	public int first(int position, char opener) {
		if (this.bytes[position] != opener || --this.depth < 0) {
			return MISS;
		}
		int child = next(position + 1);
		// In ASCII each closing bracket is two after its opening one.
		return (child >= 0 && this.bytes[child] == opener + 2) ? close(child) : child;
	}

	/** Finds the child after the one that ends here. It passes a miss on. */
	public int following(int end, char closer) {
		int position = next(end);
		if (position < 0) {
			return MISS;
		}
		byte found = this.bytes[position];
		return (found == ',') ? next(position + 1) : (found == closer) ? close(position) : MISS;
	}

	private int close(int position) {
		this.depth++;
		this.after = position + 1;
		return CLOSED;
	}

	/** Finds the value after the name that ends here. It passes a miss on. */
	public int valueAfter(int end) {
		int position = next(end);
		return (position >= 0 && this.bytes[position] == ':') ? next(position + 1) : MISS;
	}

	public int nullAt(int position) {
		return ((int) word(position) == NULL) ? position + 4 : MISS;
	}

	/** Passes {@code true} or {@code false}. */
	public int booleanAt(int position) {
		long word = word(position);
		return ((int) word == TRUE) ? position + 4 : ((word & 0xFFFFFFFFFFL) == FALSE) ? position + 5 : MISS;
	}

	/** Passes any value, and checks it. */
	int skip(int position) {
		return switch (this.bytes[position]) {
			case '"' -> this.string.scan(position);
			case '[' -> skipChildren(position, '[', ']');
			case '{' -> skipChildren(position, '{', '}');
			case 't', 'f' -> booleanAt(position);
			case 'n' -> nullAt(position);
			default -> this.number.pass(position);
		};
	}

	private int skipChildren(int position, char opener, char closer) {
		int child = first(position, opener);
		while (child >= 0) {
			int value = (opener == '{') ? valueAfter(this.string.scan(child)) : child;
			child = (value >= 0) ? following(skip(value), closer) : MISS;
		}
		return (child == CLOSED) ? this.after : MISS;
	}

}
