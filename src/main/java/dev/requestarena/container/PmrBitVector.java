package dev.requestarena.container;

import java.util.List;
import java.util.RandomAccess;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.BitSequence;
import dev.requestarena.container.internal.view.ListView;
import dev.requestarena.container.internal.view.Views;

/**
 * A {@link List} of booleans at one bit each, as C++'s {@code std::pmr::vector<bool>}.
 * See {@link PmrContainer} for threads and lifetime.
 */
public final class PmrBitVector extends ListView<Boolean> implements RandomAccess, PmrContainer<PmrBitVector> {

	private final BitSequence bits;

	/** Creates an empty vector over the default resource. */
	public PmrBitVector() {
		this(PolymorphicAllocator.of());
	}

	/** Creates an empty vector, which allocates nothing yet. */
	public PmrBitVector(Allocator<Byte> allocator) {
		this(Contents.open(new BitSequence(PmrBitVector::new), allocator));
	}

	private PmrBitVector(BitSequence contents) {
		super(contents);
		this.bits = contents;
	}

	/** Returns the element type of bit vectors, for nesting them. */
	public static ElementType<PmrBitVector> elementType() {
		return Views.typeOf(new BitSequence(PmrBitVector::new));
	}

	/** Reads a bit. */
	public boolean getBoolean(int index) {
		return this.bits.get(this.bits.locate(index));
	}

	/** Replaces a bit. */
	public void setBoolean(int index, boolean bit) {
		this.bits.set(this.bits.locate(index), bit);
	}

	/** Appends a bit. */
	public void addBoolean(boolean bit) {
		this.bits.append(bit, Unboxed.OBJECT);
	}

	/** Inverts a bit. */
	public void flip(int index) {
		setBoolean(index, !getBoolean(index));
	}

	/** Removes bits from the end, or appends the given one, until there are so many. */
	public void resize(int size, boolean filler) {
		int oldSize = size();
		if (size < 0) {
			throw new IllegalArgumentException("Size must not be negative, but is " + size);
		}
		if (size < oldSize) {
			removeRange(size, oldSize);
		}
		else {
			this.bits.extend((long) size - oldSize);
			this.bits.fill(oldSize, size, filler);
		}
	}

	/** Counts the bits that are set. */
	public int cardinality() {
		int size = size();
		int count = 0;
		for (long index = 0; index < size; index += Long.SIZE) {
			count += Long.bitCount(this.bits.wordWith(index));
		}
		return count;
	}

	/** Returns the index of the first set bit at or after an index, or -1. */
	public int nextSetBit(int from) {
		int size = size();
		if (from < 0) {
			throw new IndexOutOfBoundsException(from);
		}
		for (long index = from; index < size; index = (index | (Long.SIZE - 1)) + 1) {
			long word = this.bits.wordWith(index) >>> index;
			if (word != 0) {
				return (int) index + Long.numberOfTrailingZeros(word);
			}
		}
		return -1;
	}

}
