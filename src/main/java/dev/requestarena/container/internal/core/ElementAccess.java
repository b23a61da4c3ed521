package dev.requestarena.container.internal.core;

import java.util.Comparator;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.BinaryType;
import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.derive.ComponentParts;
import dev.requestarena.allocator.internal.derive.DerivedType;
import dev.requestarena.allocator.internal.derive.RecordType;
import dev.requestarena.allocator.internal.derive.SlotImage;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.allocator.internal.store.Replacement;

/**
 * An element type's operations on an {@linkplain Unboxed operand}. They go through the
 * store's allocator where that has a {@code construct} or {@code destroy} of its own.
 * <p>
 * One service has many element types, so a call on {@link #type} cannot be inlined. The
 * commonest types are therefore called as constants.
 */
public final class ElementAccess<T> {

	public final ElementType<T> type;

	public final boolean isLong;

	public final boolean isString;

	/** Whether an element can be or hold a container. */
	public final boolean mayNest;

	/** Whether an element that is handed out is to be written back. */
	public final boolean isMutable;

	/** Whether that is so here, or for a container within an element. */
	public final boolean mayLend;

	private final @Nullable IntegralType<T> integral;

	private final @Nullable NestedType<T> nested;

	private final boolean trivial;

	@SuppressWarnings("ReferenceEquality")
	public ElementAccess(ElementType<T> type) {
		this.type = RecordType.withNulls(Objects.requireNonNull(type, "type"));
		this.isLong = type == ElementTypes.LONG;
		this.isString = type == ElementTypes.STRING;
		this.integral = (type instanceof IntegralType<T> whole) ? whole : null;
		this.nested = (type instanceof NestedType<T> container) ? container : null;
		this.trivial = this.integral != null || type.isTrivial();
		this.mayNest = !this.trivial && !(type instanceof BinaryType);
		this.isMutable = DerivedType.isMutable(type);
		this.mayLend = DerivedType.reachesMutable(type);
	}

	public static <T> T nonNull(@Nullable T value) {
		return Objects.requireNonNull(value, "A container holds no null element, key or value");
	}

	public IntegralType<T> integral() {
		if (this.integral == null) {
			throw mismatch("whole numbers");
		}
		return this.integral;
	}

	public FloatingType<T> floating() {
		if (this.type instanceof FloatingType<T> floating) {
			return floating;
		}
		throw mismatch("floating-point numbers");
	}

	public BinaryType<T> binary() {
		if (this.type instanceof BinaryType<T> binary) {
			return binary;
		}
		throw mismatch("strings or byte strings");
	}

	private UnsupportedOperationException mismatch(String expected) {
		return new UnsupportedOperationException("This method is for " + expected + ", not for " + this.type);
	}

	public void checkOrdered(@Nullable Comparator<? super T> order) {
		if (order == null && !this.type.hasNaturalOrder()) {
			throw new IllegalArgumentException(this.type + " has no natural order; give a comparator");
		}
	}

	/** Tells whether elements in this store can be copied and dropped as plain bytes. */
	public boolean isBytesIn(Store store) {
		return this.trivial && store.isPlain();
	}

	@SuppressWarnings("unchecked")
	public T read(Store store, long at) {
		if (this.isLong) {
			return (T) Long.valueOf(store.getLong(at));
		}
		return (this.nested != null) ? this.nested.read(store, at) : this.type.read(store, at);
	}

	public long readLong(Store store, long at) {
		return this.isLong ? store.getLong(at) : integral().readLong(store, at);
	}

	@SuppressWarnings("unchecked")
	public T box(Store store, Object value, long bits) {
		if (value instanceof Unboxed kind) {
			return switch (kind) {
				case LONG -> integral().box(bits);
				case DOUBLE -> floating().box(Double.longBitsToDouble(bits));
				case DEFAULT -> this.type.defaultValue(store);
			};
		}
		return (bits == Unboxed.OBJECT) ? (T) value : binary().box((byte[]) value, Unboxed.offset(bits), (int) bits);
	}

	public void construct(Store store, long at, Object value, long bits) {
		if (isPlainLong(store, value)) {
			store.setLong(at, (value instanceof Long boxed) ? boxed : bits);
		}
		else {
			constructAny(store, at, value, bits);
		}
	}

	private boolean isPlainLong(Store store, Object value) {
		return this.isLong && store.isPlain() && (value == Unboxed.LONG || value instanceof Long);
	}

	private void constructAny(Store store, long at, Object value, long bits) {
		if (!this.trivial) {
			BlockCutter.beginElement(store);
		}
		if (!store.isPlain()) {
			store.allocator().construct(this.type, store, at, box(store, value, bits));
		}
		else if (value == Unboxed.LONG) {
			integral().writeLong(store, at, bits);
		}
		else if (value == Unboxed.DOUBLE) {
			floating().writeDouble(store, at, Double.longBitsToDouble(bits));
		}
		else if (value instanceof SlotImage image) {
			image.constructAt(store, at);
		}
		else if (value == Unboxed.DEFAULT && this.nested != null && store.allocator().isScoped()) {
			this.nested.constructEmpty(store, at);
		}
		else if (bits == Unboxed.OBJECT) {
			this.type.construct(store, at, box(store, value, bits));
		}
		else {
			binary().constructBytes(store, at, (byte[]) value, Unboxed.offset(bits), (int) bits);
		}
	}

	/** If it fails, the old element stays. */
	public void replace(Store store, long at, Object value, long bits) {
		if (isPlainLong(store, value)) {
			construct(store, at, value, bits);
		}
		else {
			replaceAny(store, at, value, bits);
		}
	}

	private void replaceAny(Store store, long at, Object value, long bits) {
		if (store.isPlain() && (value == Unboxed.LONG || value == Unboxed.DOUBLE)) {
			construct(store, at, value, bits);
		}
		else if (store.isPlain() && bits != Unboxed.OBJECT) {
			Replacement.replace(store.allocator(), binary(), store, at, value, Unboxed.offset(bits), (int) bits);
		}
		else if (!isViewOf(store, at, value)) {
			store.replace(this.type, at, box(store, value, bits));
		}
	}

	public boolean isViewOf(Store store, long at, Object value) {
		return this.nested != null && this.nested.isViewOf(store, at, value);
	}

	/** Reads an element in a form that outlives it. */
	public T snapshot(Store store, long at) {
		return this.isLong ? read(store, at) : this.type.snapshot(store, at);
	}

	public void destroy(Store store, long at) {
		if (!isBytesIn(store)) {
			store.allocator().destroy(this.type, store, at);
		}
	}

	public long hash(Store store, Object value, long bits, long seed) {
		if (value == Unboxed.LONG) {
			return integral().hashLong(bits, seed);
		}
		if (value instanceof Unboxed) {
			return this.type.hash(box(store, value, bits), seed);
		}
		return (bits == Unboxed.OBJECT) ? this.type.hash(value, seed)
				: binary().hashBytes((byte[]) value, Unboxed.offset(bits), (int) bits, seed);
	}

	public boolean matches(Store store, long at, Object value, long bits) {
		if (value instanceof Unboxed) {
			return compare(store, at, value, bits, null) == 0;
		}
		return (bits == Unboxed.OBJECT) ? this.type.matches(store, at, value)
				: binary().matchesBytes(store, at, (byte[]) value, Unboxed.offset(bits), (int) bits);
	}

	/** Compares an element with an operand. */
	public int compare(Store store, long at, Object value, long bits, @Nullable Comparator<? super T> order) {
		if (order != null) {
			return order.compare(read(store, at), box(store, value, bits));
		}
		if (value == Unboxed.LONG) {
			return Long.compare(readLong(store, at), bits);
		}
		if (value == Unboxed.DOUBLE) {
			double number = Double.longBitsToDouble(bits);
			return Double.compare(floating().readDouble(store, at),
					(this.type.byteSize() == Float.BYTES) ? (float) number : number);
		}
		return (bits == Unboxed.OBJECT) ? this.type.compare(store, at, box(store, value, bits))
				: binary().compareBytes(store, at, (byte[]) value, Unboxed.offset(bits), (int) bits);
	}

	public int compareSlots(Store store, long first, long second, @Nullable Comparator<? super T> order) {
		return (order != null) ? order.compare(read(store, first), read(store, second))
				: this.type.compareSlots(store, first, second);
	}

	/** Checks that the elements have a component, and returns it as it lies in them. */
	@SuppressWarnings("ReferenceEquality")
	public <V> Component<T, V> own(Component<T, V> given) {
		Component<T, V> component = ComponentParts.withNulls(given);
		if (component.recordType() != this.type && !component.recordType().equals(this.type)) {
			throw new IllegalArgumentException(component + " is a component of another element type than this "
					+ this.type + "; make it from the one that the container has");
		}
		return component;
	}

}
