package dev.requestarena.json.internal.document;

import java.util.function.IntBinaryOperator;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * What follows the children of a large array or object: a table of positions, the number
 * of children, and where the table starts. An array's table has every sixteenth element.
 * An object's is a hash table of its members, two thirds full, and building it finds the
 * names that occur twice.
 */
final class Index {

	/** So many children are searched one by one. */
	static final int UNINDEXED = 64;

	private static final int STEP = 16;

	private static final int TRAILER_BYTES = 2 * Integer.BYTES;

	private final long seed = SeededHash.newSeed();

	private final Document document;

	Index(Document document) {
		this.document = document;
	}

	/**
	 * Adds the index of the container whose last child has just been written.
	 * @param repeated given two members with one name, returns the one to pass over
	 */
	void build(int container, int children, boolean object, IntBinaryOperator repeated) {
		Tape tape = this.document.tape;
		int table = tape.length();
		long entries = object ? children + children / 2L + 1 : Math.ceilDiv(children, STEP);
		tape.appendZeros(entries * Integer.BYTES + TRAILER_BYTES);
		int count = children;
		for (int i = 0, child = container + Tag.HEADER_BYTES; i < children; i++) {
			if (object) {
				count -= enter(table, (int) entries, child, repeated) ? 0 : 1;
			}
			else if (i % STEP == 0) {
				tape.setInt(table + i / STEP * Integer.BYTES, child);
			}
			child = this.document.endOf(object ? this.document.valueAfter(child) : child);
		}
		tape.setInt(tape.length() - TRAILER_BYTES, count);
		tape.setInt(tape.length() - Integer.BYTES, table);
		tape.setByte(container, object ? Tag.INDEXED_OBJECT : Tag.INDEXED_ARRAY);
	}

	/** Enters a member, and tells whether its name is new. */
	private boolean enter(int table, int slots, int member, IntBinaryOperator repeated) {
		Tape tape = this.document.tape;
		int number = this.document.numberOf(member);
		int slot = slotOf(table, slots, number, (number < 0) ? this.document.spellingOf(member) : null);
		int earlier = tape.getInt(slot);
		if (earlier != 0) {
			int hidden = repeated.applyAsInt(earlier, member);
			tape.setByte(hidden, tape.getByte(hidden) | Tag.REPLACED);
		}
		tape.setInt(slot, member);
		return earlier == 0;
	}

	/**
	 * Returns the position of the slot with a name, or of the empty one where it belongs.
	 */
	private int slotOf(int table, int slots, int number, byte @Nullable [] spelling) {
		long hash = (spelling != null) ? SeededHash.ofBytes(spelling, 0, spelling.length, this.seed)
				: SeededHash.ofLong(number, this.seed);
		for (int slot = (int) (((hash >>> Integer.SIZE) * slots) >>> Integer.SIZE);; slot = (slot + 1 < slots)
				? slot + 1 : 0) {
			int member = this.document.tape.getInt(table + slot * Integer.BYTES);
			if (member == 0 || this.document.isNamed(member, number, spelling)) {
				return table + slot * Integer.BYTES;
			}
		}
	}

	int startOf(int container) {
		return this.document.tape.getInt(this.document.endOf(container) - Integer.BYTES);
	}

	int countOf(int container) {
		return this.document.tape.getInt(this.document.endOf(container) - TRAILER_BYTES);
	}

	int elementOf(int array, int place) {
		if (place >= countOf(array)) {
			return Document.NONE;
		}
		int element = this.document.tape.getInt(startOf(array) + place / STEP * Integer.BYTES);
		for (int left = place % STEP; left > 0; left--) {
			element = this.document.endOf(element);
		}
		return element;
	}

	int valueOf(int object, int number, byte @Nullable [] spelling) {
		int table = startOf(object);
		int slots = (this.document.endOf(object) - TRAILER_BYTES - table) / Integer.BYTES;
		int member = this.document.tape.getInt(slotOf(table, slots, number, spelling));
		return (member != 0) ? this.document.valueAfter(member) : Document.NONE;
	}

}
