package dev.requestarena.container;

import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.hash.BatchInsertion;
import dev.requestarena.container.internal.hash.IndexedHashTable;
import dev.requestarena.container.internal.table.TableShape;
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

	private static final int MAX_FIELDS = 1022;

	private final int fields;

	private final IndexedHashTable<byte[], long[]> table;

	private final BatchInsertion batch;

	/** Creates an empty table over the default resource, with 0 to 1,022 fields a key. */
	public FlatKeyTable(int fields) {
		this(fields, PolymorphicAllocator.of());
	}

	/** Creates an empty table, with 0 to 1,022 fields beside each key. */
	public FlatKeyTable(int fields, PolymorphicAllocator<Byte> allocator) {
		if (fields < 0) {
			throw new IllegalArgumentException("The number of fields must not be negative, but is " + fields);
		}
		if (fields > MAX_FIELDS) {
			throw new IllegalArgumentException("A key has 0 to " + MAX_FIELDS + " fields, not " + fields);
		}
		this.fields = fields;
		this.table = Contents.open(new IndexedHashTable<>(new TableShape<>(new ElementAccess<>(ElementTypes.BYTE_ARRAY),
				(fields > 0) ? new ElementAccess<>(new Fields(fields)) : null, false, null,
				Function.identity()::apply)), allocator);
		this.batch = new BatchInsertion(this.table);
		// The first block ties the container to the life of its arena.
		this.table.reserve(8);
	}

	/** Counts the keys. */
	public int size() {
		return this.table.count();
	}

	/**
	 * Returns a key's number, having added it if it is new. The key is the bytes from one
	 * index to before another.
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public int add(byte[] bytes, int from, int to) {
		return this.batch.add(bytes, from, to);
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
		this.batch.addAll(bytes, starts, ends, count, numbers);
	}

	private int checked(int number) {
		return (number >= 0 && number < this.table.size) ? number : Objects.checkIndex(number, size());
	}

	private long offset(int field) {
		return this.table.valueOffset + (long) Objects.checkIndex(field, this.fields) * Long.BYTES;
	}

	/** Reads a field of the key with a number. Fields count from 0. */
	public long get(int number, int field) {
		return this.table.entries.getLong(this.table.pages, checked(number), offset(field));
	}

	/** Writes a field of the key with a number. */
	public void set(int number, int field, long value) {
		this.table.entries.setLong(this.table.pages, checked(number), offset(field), value);
	}

	/** Adds to a field, which wraps round on overflow, and returns the value before. */
	public long getAndAdd(int number, int field, long amount) {
		long before = get(number, field);
		set(number, field, before + amount);
		return before;
	}

	/** Returns the length in bytes of the key with a number. */
	public int keyLength(int number) {
		return ElementTypes.BYTE_ARRAY.byteLength(this.table.store, this.table.entry(checked(number)));
	}

	/** Copies the key with a number to an array, and returns its length in bytes. */
	public int copyKey(int number, byte[] target, int offset) {
		return ElementTypes.BYTE_ARRAY.readBytes(this.table.store, this.table.entry(checked(number)), target, offset);
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		this.table.close();
	}

	@Override
	public String toString() {
		return this.table.describe(this, () -> "FlatKeyTable of " + size() + " keys");
	}

	/** The fields beside a key. */
	private static final class Fields extends ElementType<long[]> {

		private final long[] zeros;

		Fields(int count) {
			super(long[].class, count * Long.BYTES, Long.BYTES);
			this.zeros = new long[count];
		}

		@Override
		public void construct(Store store, long at, long[] values) {
			for (int i = 0; i < values.length; i++) {
				store.setLong(at + (long) i * Long.BYTES, values[i]);
			}
		}

		@Override
		public long[] read(Store store, long at) {
			return LongStream.range(0, this.zeros.length).map((i) -> store.getLong(at + i * Long.BYTES)).toArray();
		}

		@Override
		public long[] defaultValue(Store store) {
			return this.zeros;
		}

		@Override
		public boolean isTrivial() {
			return true;
		}

	}

}
