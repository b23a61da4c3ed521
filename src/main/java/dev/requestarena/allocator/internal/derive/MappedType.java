package dev.requestarena.allocator.internal.derive;

import java.util.Objects;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

/** A class whose values are stored as those of another element type. */
public final class MappedType<T, S> extends DerivedType<T> {

	private final ElementType<S> stored;

	private final Function<? super T, ? extends S> to;

	private final Function<? super S, ? extends T> from;

	/** Whether values are equal by their {@code equals}, not by their stored forms. */
	private final boolean ownEquality;

	private final boolean mutable;

	private MappedType(Class<?> type, ElementType<S> stored, Function<? super T, ? extends S> to,
			Function<? super S, ? extends T> from, boolean ownEquality, boolean mutable) {
		ElementType<S> full = RecordType.withNulls(stored);
		super(type, full.byteSize(), full.byteAlignment());
		this.stored = full;
		this.to = Objects.requireNonNull(to, "to");
		this.from = Objects.requireNonNull(from, "from");
		this.ownEquality = ownEquality;
		this.mutable = mutable;
	}

	/** Maps a class that nothing is known of. */
	public static <T, S> ElementType<T> of(Class<T> type, ElementType<S> stored, Function<? super T, ? extends S> to,
			Function<? super S, ? extends T> from) {
		if (type.isPrimitive()) {
			throw new IllegalArgumentException("Cannot map the primitive " + type + "; map a class");
		}
		return new MappedType<>(type, stored, to, from, HandWritten.equality(type), false);
	}

	/** Maps a class with an {@code equals}, whose changes are to be written back. */
	public static <T, S> ElementType<T> mutable(Class<T> type, ElementType<S> stored,
			Function<? super T, ? extends S> to, Function<? super S, ? extends T> from) {
		return new MappedType<>(type, stored, to, from, true, true);
	}

	/** Maps a class whose values are equal exactly when their stored forms are. */
	static <T, S> ElementType<T> exact(Class<? super T> type, ElementType<S> stored, Function<T, S> to,
			Function<S, T> from) {
		return new MappedType<>(type, stored, to, from, false, isMutable(stored));
	}

	ElementType<S> stored() {
		return this.stored;
	}

	@SuppressWarnings("unchecked")
	private S storedForm(Object value) {
		return Objects.requireNonNull(this.to.apply((T) javaType().cast(value)), "A value was mapped to null");
	}

	@Override
	public void construct(Store store, long at, T value) {
		this.stored.construct(store, at, storedForm(value));
	}

	@Override
	public T read(Store store, long at) {
		return this.from.apply(this.stored.read(store, at));
	}

	@Override
	public T snapshot(Store store, long at) {
		return this.from.apply(this.stored.snapshot(store, at));
	}

	@Override
	public void destroy(Store store, long at) {
		this.stored.destroy(store, at);
	}

	@Override
	public T defaultValue(Store store) {
		return this.from.apply(this.stored.defaultValue(store));
	}

	@Override
	public boolean isTrivial() {
		return this.stored.isTrivial();
	}

	@Override
	public boolean endsWithStore() {
		return this.stored.endsWithStore();
	}

	@Override
	public long hash(Object value, long seed) {
		return (this.ownEquality || !javaType().isInstance(value)) ? super.hash(value, seed)
				: this.stored.hash(storedForm(value), seed);
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return this.ownEquality ? super.matches(store, at, value)
				: javaType().isInstance(value) && this.stored.matches(store, at, storedForm(value));
	}

	@Override
	protected boolean isMutable() {
		return this.mutable;
	}

	@Override
	protected boolean reachesMutable() {
		return this.mutable || reachesMutable(this.stored);
	}

	/**
	 * A user's functions need not give back the form that was stored. Then a value is
	 * unchanged if it has the form of a second reading or, where no two forms are alike,
	 * equals that reading.
	 */
	@Override
	protected boolean holds(Store store, long at, Object value) {
		if (!javaType().isInstance(value)) {
			return false;
		}
		S form = storedForm(value);
		if (holds(this.stored, store, at, form)) {
			return true;
		}
		if (this.mutable) {
			return false;
		}
		T again = read(store, at);
		S formAgain = storedForm(again);
		return !holds(this.stored, store, at, formAgain)
				&& (Objects.deepEquals(form, formAgain) || value.equals(again));
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof MappedType<?, ?> that && javaType() == that.javaType()
				&& this.stored.equals(that.stored) && this.to.equals(that.to) && this.from.equals(that.from);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.stored);
	}

}
