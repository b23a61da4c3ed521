package dev.requestarena.allocator;

import java.lang.invoke.MethodType;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.derive.ComponentParts;
import dev.requestarena.allocator.internal.derive.RecordField;
import dev.requestarena.allocator.internal.derive.RecordType;

/**
 * One component of a stored record. With it, a list or a map reads, writes or sorts by
 * that component where it lies, and does not build the record:
 *
 * <pre>{@code
 * static final Component<Order, Long> CENTS = Component.of(ORDER, "cents", long.class);
 *
 * long total = orders.longStream(CENTS).sum();
 * orders.sortBy(CENTS);
 * }</pre>
 *
 * If the record has a constructor of its own, a write builds the record, and stores what
 * the constructor makes of the value. A value that it rejects fails the next read of the
 * whole record, so the record may be invalid between two writes. A component is
 * immutable; any thread may use it, for ever.
 *
 * @param <R> the record
 * @param <V> the component's type, which for a primitive is its wrapper
 */
public final class Component<R, V> extends ComponentParts {

	private final RecordType<R> recordType;

	private final RecordField<V> field;

	private Component(RecordType<R> recordType, RecordField<V> field, @Nullable Component<R, V> withNulls) {
		super(field, withNulls);
		this.recordType = recordType;
		this.field = field;

	}

	/**
	 * Finds a component by its name and class, in the record's element type as its
	 * container has it.
	 * @throws IllegalArgumentException if the record has none of that name and class
	 */
	@SuppressWarnings("unchecked")
	public static <R extends Record, V> Component<R, V> of(ElementType<R> recordType, String name,
			Class<? super V> type) {
		if (!(recordType instanceof RecordType<R> stored)) {
			throw new IllegalArgumentException(recordType + " is not stored as a record");
		}
		RecordField<?> field = stored.field(name);
		if (MethodType.methodType(type).wrap().returnType() != field.type().javaType()) {
			throw new IllegalArgumentException(
					field.name() + " is a " + field.type() + ", not a " + type.getSimpleName());
		}
		ElementType<R> full = RecordType.withNulls(stored);
		return new Component<>(stored, (RecordField<V>) field, full.equals(stored) ? null : of(full, name, type));
	}

	/** Returns the element type of the record. */
	public ElementType<R> recordType() {
		return this.recordType;
	}

	/** Returns the element type of the component. */
	public ElementType<V> type() {
		return this.field.type();
	}

	/** Tells whether the component can be {@code null}. */
	public boolean isNullable() {
		return this.field.isNullable();
	}

	/** Reads the component from a record's slot. */
	public @Nullable V read(Store store, long at) {
		return this.field.read(store, at);
	}

	/** Replaces the component in a record's slot. If that fails, the old value stays. */
	public void write(Store store, long at, @Nullable V value) {
		this.recordType.write(this.field, store, at, value);
	}

	/** Reads a whole number, which must not be {@code null}, from a record's slot. */
	public long readLong(Store store, long at) {
		return (longOffset(this) >= 0) ? store.getLong(at + longOffset(this))
				: integral().readLong(store, present(store, at));
	}

	/** Replaces a whole number in a record's slot. */
	public void writeLong(Store store, long at, long value) {
		if (this.recordType.isPlain()) {
			integral().writeLong(store, at + this.field.offset(), value);
			this.field.markPresent(store, at);
		}
		else {
			write(store, at, integral().box(value));
		}
	}

	/** Reads a floating-point number from a record's slot. It must not be null. */
	public double readDouble(Store store, long at) {
		return floating().readDouble(store, present(store, at));
	}

	/** Replaces a floating-point number in a record's slot. */
	public void writeDouble(Store store, long at, double value) {
		if (this.recordType.isPlain()) {
			floating().writeDouble(store, at + this.field.offset(), value);
			this.field.markPresent(store, at);
		}
		else {
			write(store, at, floating().box(value));
		}
	}

	private long present(Store store, long at) {
		if (this.field.isNull(store, at)) {
			throw new NullPointerException(this + " is null");
		}
		return at + this.field.offset();
	}

	private IntegralType<V> integral() {
		if (type() instanceof IntegralType<V> integral) {
			return integral;
		}
		throw new UnsupportedOperationException("This method is for whole numbers, but " + this + " is a " + type());
	}

	private FloatingType<V> floating() {
		if (type() instanceof FloatingType<V> floating) {
			return floating;
		}
		throw new UnsupportedOperationException(
				"This method is for floating-point numbers, but " + this + " is a " + type());
	}

	@Override
	public String toString() {
		return this.field.name();
	}

}
