package dev.requestarena.json.internal.document;

import java.util.Arrays;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeType;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;

/**
 * A document on its tape. A value is named by its position; the root's is 0. A child is
 * an array's element or an object's member, which is a name and then a value. Once
 * written, any number of threads may read it.
 */
public final class Document {

	public static final int NONE = -1;

	final Tape tape;

	final Names names = new Names();

	final Index index = new Index(this);

	Document(Allocator<Byte> allocator) {
		this.tape = new Tape(allocator);
	}

	public Store store() {
		return this.tape.store;
	}

	public JsonNodeType typeOf(int value) {
		int tag = this.tape.getByte(value);
		return switch (tag) {
			case Tag.NULL -> JsonNodeType.NULL;
			case Tag.FALSE, Tag.TRUE -> JsonNodeType.BOOLEAN;
			case Tag.EMPTY_ARRAY, Tag.ARRAY, Tag.INDEXED_ARRAY -> JsonNodeType.ARRAY;
			case Tag.EMPTY_OBJECT, Tag.OBJECT, Tag.INDEXED_OBJECT -> JsonNodeType.OBJECT;
			default -> (tag == Tag.STRING || tag >= Tag.SHORT_STRING) ? JsonNodeType.STRING : JsonNodeType.NUMBER;
		};
	}

	public boolean isTrue(int value) {
		return this.tape.getByte(value) == Tag.TRUE;
	}

	/** Returns where a value's text or children start. */
	int startOf(int value) {
		int tag = this.tape.getByte(value);
		return value + ((tag >= Tag.NUMBER && tag < Tag.SHORT_NUMBER) ? Tag.HEADER_BYTES : 1);
	}

	int endOf(int value) {
		int tag = this.tape.getByte(value);
		if (tag >= Tag.SHORT_NUMBER) {
			return value + 1 + tag - ((tag >= Tag.SHORT_STRING) ? Tag.SHORT_STRING : Tag.SHORT_NUMBER);
		}
		return (tag < Tag.NUMBER) ? value + 1 : value + Tag.HEADER_BYTES + this.tape.getInt(value + 1);
	}

	/** Reads a string, or a number's digits. */
	public String textOf(int value) {
		int start = startOf(value);
		return Chars.decode(this.tape.getBytes(start, endOf(value) - start));
	}

	private boolean isIndexed(int container) {
		return this.tape.getByte(container) >= Tag.INDEXED_ARRAY;
	}

	/** Walks the children of an array or an object. */
	public Children childrenOf(int container) {
		return new Children(startOf(container), isIndexed(container) ? this.index.startOf(container) : endOf(container),
				typeOf(container) == JsonNodeType.OBJECT);
	}

	public int sizeOf(int container) {
		if (isIndexed(container)) {
			return this.index.countOf(container);
		}
		int count = 0;
		for (Children children = childrenOf(container); children.hasNext(); children.next()) {
			count++;
		}
		return count;
	}

	/** Returns an array's element, or {@link #NONE}. */
	public int elementOf(int array, int place) {
		if (place < 0 || isIndexed(array)) {
			return (place >= 0) ? this.index.elementOf(array, place) : NONE;
		}
		int end = endOf(array);
		int element = startOf(array);
		for (int i = 0; i < place && element < end; i++) {
			element = endOf(element);
		}
		return (element < end) ? element : NONE;
	}

	/** Returns the value of an object's member, or {@link #NONE}. */
	public int valueOf(int object, String name) {
		int number = this.names.number(name, false);
		byte[] spelling = (number < 0) ? Chars.encode(name) : null;
		if (isIndexed(object)) {
			return this.index.valueOf(object, number, spelling);
		}
		for (int member = startOf(object), end = endOf(object); member < end; member = endOf(valueAfter(member))) {
			if (isNamed(member, number, spelling)) {
				return valueAfter(member);
			}
		}
		return NONE;
	}

	boolean isNamed(int member, int number, byte @Nullable [] spelling) {
		return numberOf(member) == number && (number >= 0 || Arrays.equals(spellingOf(member), spelling));
	}

	/** Returns the number of a member's name, or -1 if that is spelled out. */
	int numberOf(int member) {
		int tag = this.tape.getByte(member) & ~Tag.REPLACED;
		return (tag >= Tag.SPELLED) ? -1 : (tag << Byte.SIZE) | this.tape.getByte(member + 1);
	}

	byte[] spellingOf(int member) {
		int start = member + (((this.tape.getByte(member) & Tag.LONG_NAME) == Tag.LONG_NAME) ? Tag.HEADER_BYTES : 1);
		return this.tape.getBytes(start, valueAfter(member) - start);
	}

	public String nameOf(int member) {
		int number = numberOf(member);
		return (number >= 0) ? this.names.name(number) : Chars.decode(spellingOf(member));
	}

	public int valueAfter(int member) {
		int tag = this.tape.getByte(member);
		if ((tag & Tag.SPELLED) == 0) {
			return member + 2;
		}
		int length = tag & Tag.LONG_NAME;
		return (length == Tag.LONG_NAME) ? member + Tag.HEADER_BYTES + this.tape.getInt(member + 1)
				: member + 1 + length;
	}

	/** One pass over the children of an array or an object. */
	public final class Children {

		final boolean members;

		private final int end;

		private int next;

		Children(int start, int end, boolean members) {
			this.next = start;
			this.end = end;
			this.members = members;
		}

		public boolean hasNext() {
			while (this.members && this.next < this.end && Document.this.tape.getByte(this.next) >= Tag.REPLACED) {
				next();
			}
			return this.next < this.end;
		}

		/** Must follow {@link #hasNext()}. */
		public int next() {
			int child = this.next;
			this.next = endOf(this.members ? valueAfter(child) : child);
			return child;
		}

	}

}
