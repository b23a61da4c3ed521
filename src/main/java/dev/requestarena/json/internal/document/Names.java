package dev.requestarena.json.internal.document;

import java.util.Arrays;

/**
 * Numbers the first few short names of a document, so that each occurrence takes two
 * bytes.
 */
final class Names {

	static final int MOST = 384;

	private static final int LONGEST = 64;

	private static final int SLOTS = 512;

	/**
	 * A name that finds no place within so many steps is spelled out, so collisions cost
	 * little.
	 */
	private static final int STEPS = 8;

	/** So many names are searched one by one, once the document is whole. */
	private static final int FEW = 16;

	private static final short[] NONE = {};

	/** A name's number plus one. */
	private short[] slots = new short[SLOTS];

	private String[] names = new String[16];

	/** For each name, the one that followed it last. */
	private short[] successors = new short[16];

	private int latest;

	private int count;

	int count() {
		return this.count;
	}

	String name(int number) {
		return this.names[number];
	}

	/**
	 * Does what {@link #number} does, and adds a new name. Objects of one kind repeat
	 * their order, so it tries that first.
	 */
	@SuppressWarnings("ReferenceEquality")
	int next(String name) {
		int number = this.successors[this.latest];
		if (this.names[number] != name) {
			number = number(name, true);
			this.successors[this.latest] = (short) Math.max(number, 0);
		}
		this.latest = Math.max(number, 0);
		return number;
	}

	/** Drops what only adding needs, as one body may have thousands of documents. */
	void finish() {
		this.successors = NONE;
		if (this.count <= FEW) {
			this.slots = NONE;
			this.names = Arrays.copyOf(this.names, this.count);
		}
	}

	/** Returns a name's number, or -1. A name that once gets none never does. */
	int number(String name, boolean add) {
		if (this.slots.length == 0) {
			return Arrays.asList(this.names).indexOf(name);
		}
		int home = (name.hashCode() * 0x9E3779B9) >>> 23;
		for (int step = 0; step < STEPS; step++) {
			int slot = (home + step) & (SLOTS - 1);
			int number = this.slots[slot] - 1;
			if (number < 0) {
				return add ? add(slot, name) : -1;
			}
			if (this.names[number].equals(name)) {
				return number;
			}
		}
		return -1;
	}

	private int add(int slot, String name) {
		if (this.count == MOST || name.length() > LONGEST) {
			return -1;
		}
		if (this.count == this.names.length) {
			this.names = Arrays.copyOf(this.names, 2 * this.count);
			this.successors = Arrays.copyOf(this.successors, 2 * this.count);
		}
		this.names[this.count++] = name;
		this.slots[slot] = (short) this.count;
		return this.count - 1;
	}

}
