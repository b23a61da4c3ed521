package dev.requestarena.allocator;

import java.lang.foreign.MemorySegment;
import java.util.Comparator;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.allocator.internal.sort.Sortable;
import dev.requestarena.allocator.internal.sort.Sorts;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;

/**
 * A run of slots for elements of one type: C++'s {@code T*}, with its faults made
 * exceptions. What the elements own comes from the allocator.
 * <p>
 * A slot of a {@linkplain ElementType#isTrivial() trivial} type always holds an element,
 * made of whatever bytes are there. A slot of any other type holds one from
 * {@link #construct} until {@link #destroy}.
 * <p>
 * Several threads may read at once; a change needs them all kept out. The slots live
 * until {@link #close()}, or until their memory ends.
 */
public final class Slots<T> implements AutoCloseable {

	private final Allocator<T> allocator;

	private final ElementType<T> type;

	private final Store store;

	private final MemorySegment.Scope scope;

	private final boolean owned;

	private final long count;

	private final long first;

	/** Which of the first 64 slots hold an element. */
	private long firstMarks;

	/** The store's block with the marks of the rest, or 0 while there are none. */
	private long laterMarks;

	private boolean closed;

	private Slots(@Nullable MemorySegment borrowed, long count, ElementType<T> type, Allocator<T> allocator) {
		this.allocator = allocator;
		this.type = type;
		this.store = new Store(allocator);
		this.owned = borrowed == null;
		this.count = count;
		this.first = (borrowed != null) ? this.store.pages().borrow(borrowed) : this.store.pages()
			.addElements(type.equals(allocator.elementType()) ? allocator : allocator.rebind(type), count);
		this.scope = (borrowed != null) ? borrowed.scope() : this.store.pages().scope();
	}

	/**
	 * Allocates slots of the allocator's element type, which give their memory back when
	 * closed. It constructs no element.
	 */
	public static <T> Slots<T> allocate(long count, Allocator<T> allocator) {
		ElementType<T> type = RecordType.withNulls(allocator.elementType());
		checkSize(type.byteSize(count));
		return new Slots<>(null, count, type, allocator);
	}

	/**
	 * Allocates one slot as {@link #allocate} does, and constructs a copy of a value in
	 * it. Nothing stays allocated if that fails.
	 */
	public static <T> Slots<T> of(T value, Allocator<T> allocator) {
		Slots<T> slots = allocate(1, allocator);
		try {
			slots.construct(0, value);
			return slots;
		}
		catch (RuntimeException | Error ex) {
			slots.close();
			throw ex;
		}
	}

	/**
	 * Lays slots over existing memory, and changes none of its bytes. A record of
	 * numbers, enums and such records is only its components there, the most aligned
	 * first, so it refuses a {@code null} that those bytes cannot express.
	 * @param memory aligned memory for a whole number of slots; the caller still owns it
	 */
	public static <T> Slots<T> over(MemorySegment memory, Allocator<T> allocator) {
		ElementType<T> type = allocator.elementType();
		checkSize(memory.byteSize());
		if (memory.byteSize() % type.byteSize() != 0 || memory.address() % type.byteAlignment() != 0) {
			throw new IllegalArgumentException(memory + " is not a whole number of slots of " + type + ", each of "
					+ type.byteSize() + " bytes aligned to " + type.byteAlignment());
		}
		return new Slots<>(memory, memory.byteSize() / type.byteSize(), type, allocator);
	}

	private static void checkSize(long bytes) {
		if (bytes > PageTable.MAX_PAGE_BYTES) {
			throw new AllocationException(
					"Slots span at most " + PageTable.MAX_PAGE_BYTES + " bytes, but these need " + bytes);
		}
	}

	/** Returns the allocator, which gives the element type. */
	public Allocator<T> allocator() {
		return this.allocator;
	}

	/** Counts the slots. */
	public long count() {
		return this.count;
	}

	/** Tells whether the slots are still open, and their memory has not ended. */
	public boolean isAlive() {
		return !this.closed && this.scope.isAlive() && this.store.isAlive();
	}

	/**
	 * Checks that the slots can still be used.
	 * @throws IllegalStateException if they cannot
	 */
	public void checkAlive() {
		if (!isAlive()) {
			throw this.store.pages().released();
		}
	}

	/** Returns a scope that ends when the slots' memory is released, if it can be. */
	public MemorySegment.Scope scope() {
		return this.scope;
	}

	/**
	 * Reads a copy of an element or, of a nested container, a view.
	 * @throws IllegalStateException if the slot holds none
	 */
	public T get(long index) {
		return this.type.read(this.store, occupied(index));
	}

	/**
	 * Reads an element as a value that outlives these slots; see
	 * {@link ElementType#snapshot}.
	 * @throws IllegalStateException if the slot holds none
	 */
	public T snapshot(long index) {
		return this.type.snapshot(this.store, occupied(index));
	}

	/**
	 * Replaces an element. If that fails, the old one stays.
	 * @throws IllegalStateException if the slot holds none
	 */
	public void set(long index, T value) {
		this.store.replace(this.type, occupied(index), Objects.requireNonNull(value, "value"));
	}

	/**
	 * Constructs an element. If that fails, the slot still holds none.
	 * @throws IllegalStateException if the slot holds one, of a type that is not trivial
	 */
	public void construct(long index, T value) {
		Objects.requireNonNull(value, "value");
		long at = slot(index);
		if (!this.type.isTrivial() && isMarked(index)) {
			throw new IllegalStateException("Slot " + index + " already holds an element");
		}
		prepareMarks(index);
		BlockCutter.beginElement(this.store);
		this.allocator.construct(this.type, this.store, at, value);
		mark(index, true);
	}

	/**
	 * Constructs an element of the type's {@linkplain ElementType#defaultValue default
	 * value}.
	 * @throws IllegalStateException if the slot holds one, of a type that is not trivial
	 */
	public void constructDefault(long index) {
		construct(index, this.type.defaultValue(this.store));
	}

	/**
	 * Destroys an element.
	 * @throws IllegalStateException if the slot holds none
	 */
	public void destroy(long index) {
		long at = occupied(index);
		mark(index, false);
		this.allocator.destroy(this.type, this.store, at);
	}

	/**
	 * Sorts the elements stably, by moving their slots. Views follow their elements. If
	 * the comparator throws or memory runs out, nothing has changed.
	 * @param order the order, or {@code null} for the natural one
	 * @throws IllegalStateException if a slot holds no element
	 */
	public void sort(@Nullable Comparator<? super T> order) {
		checkAlive();
		for (long index = 0; index < this.count; index++) {
			occupied(index);
		}
		Sorts.byOrder(new Sortable(this.store, this.type.byteSize(), Math.toIntExact(this.count),
				(index) -> this.first + index * this.type.byteSize(), this::checkAlive), this.type, order);
	}

	/** Tells whether a slot holds an element, which for a trivial type is always. */
	public boolean isConstructed(long index) {
		slot(index);
		return this.type.isTrivial() || isMarked(index);
	}

	private long slot(long index) {
		checkAlive();
		return this.first + Objects.checkIndex(index, this.count) * this.type.byteSize();
	}

	private long occupied(long index) {
		if (!isConstructed(index)) {
			throw new IllegalStateException("Slot " + index + " holds no element");
		}
		return slot(index);
	}

	private boolean isMarked(long index) {
		if (index < Long.SIZE) {
			return (this.firstMarks & (1L << index)) != 0;
		}
		return this.laterMarks != 0 && (this.store.getLong(markWord(index)) & (1L << index)) != 0;
	}

	private void prepareMarks(long index) {
		if (index >= Long.SIZE && this.laterMarks == 0 && needsMarks()) {
			long bytes = this.count / Long.SIZE * Long.BYTES;
			long block = this.store.allocate(bytes);
			this.store.zero(block, bytes);
			this.laterMarks = block;
		}
	}

	private boolean needsMarks() {
		return !this.type.isTrivial() || !this.store.isPlain();
	}

	private void mark(long index, boolean occupied) {
		long bit = 1L << index;
		if (index < Long.SIZE) {
			this.firstMarks = occupied ? this.firstMarks | bit : this.firstMarks & ~bit;
		}
		else if (this.laterMarks != 0) {
			long word = this.store.getLong(markWord(index));
			this.store.setLong(markWord(index), occupied ? word | bit : word & ~bit);
		}
	}

	private long markWord(long index) {
		return this.laterMarks + (index / Long.SIZE - 1) * Long.BYTES;
	}

	/**
	 * Destroys the remaining elements, last first, and gives back all memory that came
	 * from the allocator. Closing again does nothing.
	 */
	@Override
	public void close() {
		if (this.closed) {
			return;
		}
		try {
			if (isAlive() && needsMarks()) {
				destroyAll();
			}
		}
		finally {
			this.closed = true;
			// A container that was moved out may keep the store for longer.
			if (this.owned) {
				this.store.free(this.first, this.type.byteSize(this.count));
			}
			this.store.release();
		}
	}

	private void destroyAll() {
		for (long index = this.count - 1; index >= 0; index--) {
			if (isMarked(index)) {
				destroy(index);
			}
		}
	}

	@Override
	public String toString() {
		return this.count + " slots of " + this.type + (isAlive() ? "" : " (released)");
	}

}
