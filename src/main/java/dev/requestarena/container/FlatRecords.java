package dev.requestarena.container;

import java.lang.foreign.ValueLayout;
import java.util.Objects;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;

/**
 * A growing array of records, each a fixed number of {@code long} fields. It grows by
 * pages, so a monotonic arena is left with no large dead copies.
 * <p>
 * It is for one thread at a time, and lives until it is closed or its arena is released.
 * After that, using it throws {@link IllegalStateException}.
 */
public final class FlatRecords extends FlatPages implements AutoCloseable {

	private static final int FIRST_CAPACITY = 8;

	private static final int MAX_FIELDS = PAGE_BYTES / Long.BYTES / FIRST_CAPACITY;

	private final int fields;

	private final int pageShift;

	private final int pageMask;

	private long capacity = FIRST_CAPACITY;

	/** Records below this are zero until they are set. */
	private long zeroed;

	private int size;

	/**
	 * Creates an empty array over the default resource.
	 * @param fields the fields of a record, from 1 to 1,024
	 */
	public FlatRecords(int fields) {
		this(fields, PolymorphicAllocator.of());
	}

	/**
	 * Creates an empty array.
	 * @param fields the fields of a record, from 1 to 1,024
	 * @param allocator where its memory comes from
	 */
	public FlatRecords(int fields, PolymorphicAllocator<Byte> allocator) {
		if (fields < 1 || fields > MAX_FIELDS) {
			throw new IllegalArgumentException("A record has 1 to " + MAX_FIELDS + " fields, not " + fields);
		}
		super((long) FIRST_CAPACITY * fields * Long.BYTES, allocator);
		int perPage = Integer.highestOneBit(PAGE_BYTES / Long.BYTES / fields);
		this.fields = fields;
		this.pageShift = Integer.numberOfTrailingZeros(perPage);
		this.pageMask = perPage - 1;
	}

	/**
	 * Counts the records.
	 * @return their number
	 */
	public int size() {
		checkAlive();
		return this.size;
	}

	/**
	 * Appends a record of zeros.
	 * @return its index
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public int add() {
		checkAlive();
		if (this.size >= this.zeroed) {
			prepare(this.size + 1L);
		}
		return this.size++;
	}

	/**
	 * Appends records of zeros until there are at least a given number.
	 * @param size the number of records wanted
	 * @throws AllocationException if the memory cannot be had; nothing is then added
	 */
	public void growTo(int size) {
		checkAlive();
		prepare(size);
		this.size = Math.max(this.size, size);
	}

	private void prepare(long records) {
		if (records >= Integer.MAX_VALUE) {
			throw new AllocationException("A flat container holds fewer than " + Integer.MAX_VALUE + " records");
		}
		long perPage = this.pageMask + 1L;
		while (this.capacity < records) {
			if (this.capacity < perPage) {
				long larger = Math.min(perPage, Math.max(4 * this.capacity, records));
				enlargeFirstPage(bytesOf(larger));
				this.capacity = larger;
			}
			else {
				addPage(bytesOf(perPage));
				this.capacity += perPage;
			}
		}
		while (this.zeroed < records) {
			page((int) (this.zeroed >>> this.pageShift)).asSlice(bytesOf(this.zeroed & this.pageMask)).fill((byte) 0);
			this.zeroed = Math.min(this.capacity, (this.zeroed | this.pageMask) + 1);
		}
	}

	private long bytesOf(long records) {
		return records * this.fields * Long.BYTES;
	}

	/**
	 * Reads a field.
	 * @param index the record
	 * @param field the field, from 0
	 * @return its value
	 */
	public long get(int index, int field) {
		long offset = offset(index, field);
		return page(index >>> this.pageShift).get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
	}

	/**
	 * Writes a field.
	 * @param index the record
	 * @param field the field, from 0
	 * @param value its new value
	 */
	public void set(int index, int field, long value) {
		long offset = offset(index, field);
		page(index >>> this.pageShift).set(ValueLayout.JAVA_LONG_UNALIGNED, offset, value);
	}

	private long offset(int index, int field) {
		int inPage = Objects.checkIndex(index, this.size) & this.pageMask;
		return (long) (inPage * this.fields + Objects.checkIndex(field, this.fields)) << 3;
	}

	/** Sets every field of every record to zero. */
	public void zero() {
		checkAlive();
		for (int page = 0; page < pageCount(); page++) {
			page(page).fill((byte) 0);
		}
	}

	/** Gives the memory back. Closing again does nothing. */
	@Override
	public void close() {
		freePages();
	}

}
