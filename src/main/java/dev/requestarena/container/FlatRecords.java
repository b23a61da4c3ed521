package dev.requestarena.container;

import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;

/**
 * A growing array of records, each a fixed number of {@code long} fields. It grows by
 * pages, so a monotonic arena is left with no large dead copies.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatRecords implements AutoCloseable {

	private static final int MAX_FIELDS = 1024;

	private final int fields;

	private final Store store;

	private final PageTable pages;

	private final PagedArray array;

	/** Records below this are zero until they are set. */
	private long zeroed;

	private int size;

	/**
	 * Creates an empty array over the default resource, with 1 to 1,024 fields a record.
	 */
	public FlatRecords(int fields) {
		this(fields, PolymorphicAllocator.of());
	}

	/** Creates an empty array of records with 1 to 1,024 fields. */
	public FlatRecords(int fields, PolymorphicAllocator<Byte> allocator) {
		if (fields < 1 || fields > MAX_FIELDS) {
			throw new IllegalArgumentException("A record has 1 to " + MAX_FIELDS + " fields, not " + fields);
		}
		this.fields = fields;
		this.store = new Store(allocator);
		this.pages = PageTable.of(this.store);
		this.array = new PagedArray(fields * Long.BYTES);
		// The first block ties the container to the life of its arena.
		prepare(1);
	}

	/** Counts the records. */
	public int size() {
		this.pages.checkAlive();
		return this.size;
	}

	/**
	 * Appends a record of zeros, and returns its index.
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public int add() {
		this.pages.checkAlive();
		if (this.size >= this.zeroed) {
			prepare(this.size + 1L);
		}
		return this.size++;
	}

	/**
	 * Appends records of zeros until there are at least a given number.
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public void growTo(int size) {
		this.pages.checkAlive();
		prepare(size);
		this.size = Math.max(this.size, size);
	}

	private void prepare(long records) {
		if (records >= Integer.MAX_VALUE) {
			throw new AllocationException("A flat container holds fewer than " + Integer.MAX_VALUE + " records");
		}
		this.array.reserve(this.store, records, false);
		this.array.zero(this.pages, this.zeroed, this.array.capacity());
		this.zeroed = this.array.capacity();
	}

	/** Reads a field of a record. Fields count from 0. */
	public long get(int index, int field) {
		return this.pages.getLong(at(index, field));
	}

	/** Writes a field. */
	public void set(int index, int field, long value) {
		this.pages.setLong(at(index, field), value);
	}

	/** Copies consecutive records to the start of an array, field after field. */
	public void getAll(int index, int count, long[] target) {
		copy(index, count, target, true);
	}

	/** Replaces consecutive records with the start of an array. */
	public void setAll(int index, int count, long[] source) {
		copy(index, count, source, false);
	}

	private void copy(int index, int count, long[] values, boolean out) {
		Objects.checkFromIndexSize(index, count, size());
		Objects.checkFromIndexSize(0, (long) count * this.fields, values.length);
		for (int done = 0; done < count;) {
			done += this.array.copyRun(this.pages, (long) index + done, count - done, values, done, out);
		}
	}

	private long at(int index, int field) {
		return this.array.slot(this.pages, Objects.checkIndex(index, this.size))
				+ (long) Objects.checkIndex(field, this.fields) * Long.BYTES;
	}

	/** Sets every field of every record to zero. */
	public void zero() {
		this.pages.checkAlive();
		this.array.zero(this.pages, 0, this.size);
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		this.store.release();
	}

	@Override
	public String toString() {
		return "FlatRecords" + (this.store.isAlive() ? "" : " (released)");
	}

}
