package dev.requestarena.container;

import java.util.Comparator;
import java.util.Objects;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;
import org.jspecify.annotations.Nullable;

/**
 * An element type's operations on a {@link Datum}. They go through the store's allocator
 * where that has a {@code construct} or {@code destroy} of its own.
 */
final class Column<T> {

	final ElementType<T> type;

	private final @Nullable IntegralType<T> integral;

	private final boolean trivial;

	Column(ElementType<T> type) {
		this.type = Objects.requireNonNull(type, "type");
		this.integral = (type instanceof IntegralType<T> whole) ? whole : null;
		this.trivial = type.isTrivial();
	}

	IntegralType<T> integral() {
		if (this.integral == null) {
			throw mismatch("whole numbers");
		}
		return this.integral;
	}

	FloatingType<T> floating() {
		if (this.type instanceof FloatingType<T> floating) {
			return floating;
		}
		throw mismatch("floating-point numbers");
	}

	BinaryType<T> binary() {
		if (this.type instanceof BinaryType<T> binary) {
			return binary;
		}
		throw mismatch("strings or byte strings");
	}

	private UnsupportedOperationException mismatch(String expected) {
		return new UnsupportedOperationException("This method is for " + expected + ", not for " + this.type);
	}

	void checkOrdered(@Nullable Comparator<? super T> order) {
		if (order == null && !this.type.hasNaturalOrder()) {
			throw new IllegalArgumentException(this.type + " has no natural order; give a comparator");
		}
	}

	/** Tells whether elements in this store can be copied and dropped as plain bytes. */
	boolean isBytesIn(Store store) {
		return this.trivial && store.isPlain();
	}

	@SuppressWarnings("unchecked")
	T box(Store store, Object value, long bits) {
		if (value instanceof Datum kind) {
			return switch (kind) {
				case LONG -> integral().box(bits);
				case DOUBLE -> floating().box(Double.longBitsToDouble(bits));
				case DEFAULT -> this.type.defaultValue(store);
			};
		}
		return (bits == Datum.OBJECT) ? (T) value : binary().box((byte[]) value, Datum.offset(bits), (int) bits);
	}

	void construct(Store store, long at, Object value, long bits) {
		if (!store.isPlain()) {
			store.allocator().construct(this.type, store, at, box(store, value, bits));
		}
		else if (value == Datum.LONG) {
			integral().writeLong(store, at, bits);
		}
		else if (value == Datum.DOUBLE) {
			floating().writeDouble(store, at, Double.longBitsToDouble(bits));
		}
		else if (bits == Datum.OBJECT) {
			this.type.construct(store, at, box(store, value, bits));
		}
		else {
			binary().constructBytes(store, at, (byte[]) value, Datum.offset(bits), (int) bits);
		}
	}

	/** If it fails, the old element stays. */
	void replace(Store store, long at, Object value, long bits) {
		if (store.isPlain() && (value == Datum.LONG || value == Datum.DOUBLE)) {
			construct(store, at, value, bits);
		}
		else if (store.isPlain() && bits != Datum.OBJECT) {
			replaceBytes(store, at, value, bits);
		}
		else if (!(this.type instanceof NestedType<T> nested && nested.isViewOf(store, at, value))) {
			store.replace(this.type, at, box(store, value, bits));
		}
	}

	private void replaceBytes(Store store, long at, Object value, long bits) {
		long spare = store.allocate(this.type.byteSize());
		try {
			construct(store, spare, value, bits);
			destroy(store, at);
			store.copy(spare, store, at, this.type.byteSize());
		}
		finally {
			store.free(spare, this.type.byteSize());
		}
	}

	void destroy(Store store, long at) {
		if (!isBytesIn(store)) {
			store.allocator().destroy(this.type, store, at);
		}
	}

	long hash(Store store, Object value, long bits, long seed) {
		if (value == Datum.LONG) {
			return integral().hashLong(bits, seed);
		}
		if (value instanceof Datum) {
			return this.type.hash(box(store, value, bits), seed);
		}
		return (bits == Datum.OBJECT) ? this.type.hash(value, seed)
				: binary().hashBytes((byte[]) value, Datum.offset(bits), (int) bits, seed);
	}

	boolean matches(Store store, long at, Object value, long bits) {
		if (value instanceof Datum) {
			return compare(store, at, value, bits, null) == 0;
		}
		return (bits == Datum.OBJECT) ? this.type.matches(store, at, value)
				: binary().matchesBytes(store, at, (byte[]) value, Datum.offset(bits), (int) bits);
	}

	/** Compares an element with a datum. */
	int compare(Store store, long at, Object value, long bits, @Nullable Comparator<? super T> order) {
		if (order != null) {
			return order.compare(this.type.read(store, at), box(store, value, bits));
		}
		if (value == Datum.LONG) {
			return Long.compare(integral().readLong(store, at), bits);
		}
		if (value == Datum.DOUBLE) {
			double number = Double.longBitsToDouble(bits);
			return Double.compare(floating().readDouble(store, at),
					(this.type.byteSize() == Float.BYTES) ? (float) number : number);
		}
		return (bits == Datum.OBJECT) ? this.type.compare(store, at, box(store, value, bits))
				: binary().compareBytes(store, at, (byte[]) value, Datum.offset(bits), (int) bits);
	}

	int compareSlots(Store store, long first, long second, @Nullable Comparator<? super T> order) {
		return (order != null) ? order.compare(this.type.read(store, first), this.type.read(store, second))
				: this.type.compareSlots(store, first, second);
	}

	void swap(Store store, long first, long second) {
		int done = 0;
		for (; done + Long.BYTES <= this.type.byteSize(); done += Long.BYTES) {
			long word = store.getLong(first + done);
			store.setLong(first + done, store.getLong(second + done));
			store.setLong(second + done, word);
		}
		for (; done < this.type.byteSize(); done++) {
			byte one = store.getByte(first + done);
			store.setByte(first + done, store.getByte(second + done));
			store.setByte(second + done, one);
		}
	}

}
