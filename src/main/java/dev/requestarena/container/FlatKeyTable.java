package dev.requestarena.container;

import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;

/**
 * A hash table for grouping. It numbers byte strings from 0 in the order that it first
 * sees them, and keeps some {@code long} fields beside each, which start as zero. Keys
 * are never removed. The hash is seeded, so callers may choose the keys.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatKeyTable implements AutoCloseable {

	/**
	 * A record starts with two words. They hold a short key, with its length in the top
	 * byte, or else a long key's hash and its reference under {@link #LONG_KEY}.
	 */
	private static final int KEY_FIELDS = 2;

	private static final int MAX_SHORT_KEY = 15;

	private static final int LENGTH_SHIFT = 56;

	private static final long LONG_KEY = 0xFFL << LENGTH_SHIFT;

	/** For each length, the bits that a short key fills in its two words. */
	private static final long[] KEY_MASKS = keyMasks();

	/** A slot is zero, or the top half of a hash above its key's number plus one. */
	private static final long TAG = -1L << Integer.SIZE;

	private static final int FIRST_SLOTS = 256;

	/** A table this small stays sparse, as a collision costs more than its memory. */
	private static final int SPARSE_SLOTS = 16 * 1024;

	private static final int MAX_SLOTS = 1 << 30;

	/** Enough look-ups for their cache misses to overlap. */
	private static final int BATCH = 64;

	private final FlatHash hash = FlatHash.random();

	private final int fields;

	private final FlatRecords records;

	private final FlatRecords slots;

	private final FlatBytes longKeys;

	private final long[] firsts = new long[BATCH];

	private final long[] seconds = new long[BATCH];

	private final long[] hashes = new long[BATCH];

	private final int[] misses = new int[BATCH];

	private int slotMask = FIRST_SLOTS - 1;

	private int room = roomIn(FIRST_SLOTS);

	/**
	 * Creates an empty table over the default resource.
	 * @param fields the fields beside each key, from 0 to 1,022
	 */
	public FlatKeyTable(int fields) {
		this(fields, PolymorphicAllocator.of());
	}

	/**
	 * Creates an empty table.
	 * @param fields the fields beside each key, from 0 to 1,022
	 * @param allocator where its memory comes from
	 */
	public FlatKeyTable(int fields, PolymorphicAllocator<Byte> allocator) {
		if (fields < 0) {
			throw new IllegalArgumentException("The number of fields must not be negative, but is " + fields);
		}
		this.fields = fields;
		this.records = new FlatRecords(KEY_FIELDS + fields, allocator);
		FlatRecords newSlots = null;
		try {
			newSlots = new FlatRecords(1, allocator);
			newSlots.growTo(FIRST_SLOTS);
			this.longKeys = new FlatBytes(allocator);
		}
		catch (RuntimeException | Error ex) {
			if (newSlots != null) {
				newSlots.close();
			}
			this.records.close();
			throw ex;
		}
		this.slots = newSlots;
	}

	/**
	 * Counts the keys.
	 * @return their number
	 */
	public int size() {
		return this.records.size();
	}

	/**
	 * Finds a key, and adds it if it is new.
	 * @param bytes the array that holds the key
	 * @param from the index of its first byte
	 * @param to the index after its last
	 * @return the key's number
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public int add(byte[] bytes, int from, int to) {
		digest(0, bytes, from, to);
		return findOrAdd(0, bytes, from, to);
	}

	/**
	 * Does what {@link #add} does for several keys in turn, but faster.
	 * @param bytes the array that holds the keys
	 * @param starts the index of each key's first byte
	 * @param ends the index after each key's last byte
	 * @param count the number of keys
	 * @param numbers receives each key's number
	 * @throws AllocationException if the memory cannot be had; earlier keys stay added
	 */
	public void addAll(byte[] bytes, int[] starts, int[] ends, int count, int[] numbers) {
		if (count > 0 && size() == 0) {
			add(bytes, starts[0], ends[0]);
		}
		for (int base = 0; base < count; base += BATCH) {
			int batch = Math.min(BATCH, count - base);
			digestAll(bytes, starts, ends, base, batch);
			guessAll(numbers, base, batch);
			int missed = confirmAll(numbers, base, batch);
			for (int i = 0; i < missed; i++) {
				int lane = this.misses[i];
				numbers[base + lane] = findOrAdd(lane, bytes, starts[base + lane], ends[base + lane]);
			}
		}
	}

	private void digestAll(byte[] bytes, int[] starts, int[] ends, int base, int batch) {
		for (int lane = 0; lane < batch; lane++) {
			digest(lane, bytes, starts[base + lane], ends[base + lane]);
		}
	}

	private void digest(int lane, byte[] bytes, int from, int to) {
		int length = to - from;
		if (length > MAX_SHORT_KEY || length < 0 || from > bytes.length - 2 * Long.BYTES) {
			digestWithCare(lane, bytes, from, to);
			return;
		}
		long first = FlatHash.word(bytes, from) & KEY_MASKS[2 * length];
		long second = (FlatHash.word(bytes, from + Long.BYTES) & KEY_MASKS[2 * length + 1])
				| ((long) length << LENGTH_SHIFT);
		this.firsts[lane] = first;
		this.seconds[lane] = second;
		this.hashes[lane] = this.hash.of(first, second);
	}

	/** For a long key, and a short one too near its array's end to be read by words. */
	private void digestWithCare(int lane, byte[] bytes, int from, int to) {
		Objects.checkFromToIndex(from, to, bytes.length);
		if (to - from > MAX_SHORT_KEY) {
			this.firsts[lane] = this.hash.of(bytes, from, to);
			// No record has this word, so the key is always compared in full.
			this.seconds[lane] = -1;
			this.hashes[lane] = this.firsts[lane];
			return;
		}
		this.firsts[lane] = partialWord(bytes, from, Math.min(to, from + Long.BYTES));
		this.seconds[lane] = partialWord(bytes, from + Long.BYTES, to) | ((long) (to - from) << LENGTH_SHIFT);
		this.hashes[lane] = this.hash.of(this.firsts[lane], this.seconds[lane]);
	}

	private static long partialWord(byte[] bytes, int from, int to) {
		long word = 0;
		for (int at = to - 1; at >= from; at--) {
			word = (word << Byte.SIZE) | (bytes[at] & 0xFF);
		}
		return word;
	}

	/** Neither this nor the next step branches on what it loads, so the loads overlap. */
	private void guessAll(int[] numbers, int base, int batch) {
		for (int lane = 0; lane < batch; lane++) {
			int number = (int) this.slots.get((int) this.hashes[lane] & this.slotMask, 0) - 1;
			numbers[base + lane] = number & ~(number >> 31);
		}
	}

	private int confirmAll(int[] numbers, int base, int batch) {
		int missed = 0;
		for (int lane = 0; lane < batch; lane++) {
			int number = numbers[base + lane];
			long difference = (this.records.get(number, 0) ^ this.firsts[lane])
					| (this.records.get(number, 1) ^ this.seconds[lane]);
			this.misses[missed] = lane;
			missed += (int) ((difference | -difference) >>> 63);
		}
		return missed;
	}

	private int findOrAdd(int lane, byte[] bytes, int from, int to) {
		long keyHash = this.hashes[lane];
		for (int at = (int) keyHash & this.slotMask;; at = (at + 1) & this.slotMask) {
			long slot = this.slots.get(at, 0);
			if (slot == 0) {
				return insert(at, lane, bytes, from, to);
			}
			if (((slot ^ keyHash) & TAG) == 0 && holds((int) slot - 1, lane, bytes, from, to)) {
				return (int) slot - 1;
			}
		}
	}

	private boolean holds(int number, int lane, byte[] bytes, int from, int to) {
		long second = this.records.get(number, 1);
		if (to - from > MAX_SHORT_KEY) {
			return second < 0 && this.longKeys.matches(second & ~LONG_KEY, bytes, from, to);
		}
		return second == this.seconds[lane] && this.records.get(number, 0) == this.firsts[lane];
	}

	private int insert(int vacancy, int lane, byte[] bytes, int from, int to) {
		int at = vacancy;
		if (this.room == 0) {
			grow();
			at = vacancyFor(this.hashes[lane]);
		}
		long second = (to - from > MAX_SHORT_KEY) ? LONG_KEY | this.longKeys.add(bytes, from, to) : this.seconds[lane];
		int number = this.records.add();
		this.records.set(number, 0, this.firsts[lane]);
		this.records.set(number, 1, second);
		this.slots.set(at, 0, (this.hashes[lane] & TAG) | (number + 1));
		this.room--;
		return number;
	}

	private int vacancyFor(long keyHash) {
		int at = (int) keyHash & this.slotMask;
		while (this.slots.get(at, 0) != 0) {
			at = (at + 1) & this.slotMask;
		}
		return at;
	}

	/** Adds pages and refills the slots from the records, so nothing is left behind. */
	private void grow() {
		int old = this.slotMask + 1;
		if (old == MAX_SLOTS) {
			throw new AllocationException("A table holds at most " + roomIn(MAX_SLOTS) + " keys");
		}
		int count = (old <= SPARSE_SLOTS) ? 8 * old : 2 * old;
		this.slots.growTo(count);
		this.slots.zero();
		this.slotMask = count - 1;
		int size = size();
		this.room = roomIn(count) - size;
		for (int number = 0; number < size; number++) {
			long first = this.records.get(number, 0);
			long second = this.records.get(number, 1);
			long keyHash = (second < 0) ? first : this.hash.of(first, second);
			this.slots.set(vacancyFor(keyHash), 0, (keyHash & TAG) | (number + 1));
		}
	}

	private static int roomIn(int slots) {
		return (slots < SPARSE_SLOTS) ? slots / 8 : slots / 2;
	}

	/**
	 * Reads a field.
	 * @param number the key's number
	 * @param field the field, from 0
	 * @return its value
	 */
	public long get(int number, int field) {
		return this.records.get(number, KEY_FIELDS + Objects.checkIndex(field, this.fields));
	}

	/**
	 * Writes a field.
	 * @param number the key's number
	 * @param field the field, from 0
	 * @param value its new value
	 */
	public void set(int number, int field, long value) {
		this.records.set(number, KEY_FIELDS + Objects.checkIndex(field, this.fields), value);
	}

	/**
	 * Measures a key.
	 * @param number the key's number
	 * @return its length in bytes
	 */
	public int keyLength(int number) {
		long second = this.records.get(number, 1);
		return (second < 0) ? this.longKeys.length(second & ~LONG_KEY) : (int) (second >>> LENGTH_SHIFT);
	}

	/**
	 * Copies a key to an array.
	 * @param number the key's number
	 * @param target the array
	 * @param offset where the key goes in it
	 * @return its length in bytes
	 */
	public int copyKey(int number, byte[] target, int offset) {
		long second = this.records.get(number, 1);
		if (second < 0) {
			return this.longKeys.copy(second & ~LONG_KEY, target, offset);
		}
		long first = this.records.get(number, 0);
		int length = (int) (second >>> LENGTH_SHIFT);
		for (int i = 0; i < length; i++) {
			target[offset + i] = (byte) (((i < Long.BYTES) ? first : second) >>> (Byte.SIZE * (i % Long.BYTES)));
		}
		return length;
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		this.longKeys.close();
		this.slots.close();
		this.records.close();
	}

	@Override
	public String toString() {
		return this.records.isAlive() ? "FlatKeyTable of " + size() + " keys" : "FlatKeyTable (released)";
	}

	private static long[] keyMasks() {
		long[] masks = new long[2 * (MAX_SHORT_KEY + 1)];
		for (int length = 0; length <= MAX_SHORT_KEY; length++) {
			long partial = (1L << (Byte.SIZE * (length % Long.BYTES))) - 1;
			masks[2 * length] = (length < Long.BYTES) ? partial : -1;
			masks[2 * length + 1] = (length < Long.BYTES) ? 0 : partial;
		}
		return masks;
	}

}
