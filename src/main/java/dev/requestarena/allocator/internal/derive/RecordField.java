package dev.requestarena.allocator.internal.derive;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.FloatingType;
import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.Replacement;
import dev.requestarena.allocator.internal.text.CollectionHash;

/**
 * One component of a stored record. Where a method takes a store and a reference, they
 * are those of the whole record.
 *
 * @param name the record's name and the component's
 * @param type how the component is stored
 * @param offset where it lies in the record's slot
 * @param nullBit where the slot says that it is {@code null}
 */
public record RecordField<V>(String name, ElementType<V> type, long offset, NullBit nullBit) {

	public boolean isNullable() {
		return this.nullBit.mask() != 0;
	}

	public boolean isNull(Store store, long at) {
		return this.nullBit.isSet(store, at);
	}

	/** Goes with writing a number straight to the slot. */
	public void markPresent(Store store, long at) {
		this.nullBit.clear(store, at);
	}

	void construct(Store store, long at, @Nullable V value) {
		if (value == null) {
			checkNullable();
			this.nullBit.set(store, at);
		}
		else {
			markPresent(store, at);
			try {
				this.type.construct(store, at + this.offset, value);
			}
			catch (Unstorable ex) {
				throw ex.within(this.name);
			}
		}
	}

	private void checkNullable() {
		if (!isNullable()) {
			throw new NullPointerException(this.name + " cannot be null" + (this.nullBit.equals(NullBit.NO_ROOM)
					? " in bare slots, which have no room to say so. Use Slots.allocate or a container" : ""));
		}
	}

	/** If it fails, the old value stays. */
	public void replace(Store store, long at, @Nullable V value) {
		if (value == null) {
			checkNullable();
			destroy(store, at);
			this.nullBit.set(store, at);
			return;
		}
		if (isNull(store, at) || this.type instanceof IntegralType || this.type instanceof FloatingType) {
			fill(store, at, value);
		}
		else {
			Replacement.replace(DefaultAllocator.of(), this.type, store, at + this.offset, value);
		}
		markPresent(store, at);
	}

	/** A failure may have written over the mark of a {@code null}. */
	private void fill(Store store, long at, V value) {
		boolean wasNull = isNull(store, at);
		try {
			this.type.construct(store, at + this.offset, value);
		}
		catch (RuntimeException | Error ex) {
			if (wasNull) {
				this.nullBit.set(store, at);
			}
			throw ex;
		}
	}

	public @Nullable V read(Store store, long at) {
		return isNull(store, at) ? null : this.type.read(store, at + this.offset);
	}

	@Nullable V snapshot(Store store, long at) {
		return isNull(store, at) ? null : this.type.snapshot(store, at + this.offset);
	}

	void destroy(Store store, long at) {
		if (!isNull(store, at)) {
			this.type.destroy(store, at + this.offset);
		}
	}

	boolean matches(Store store, long at, @Nullable Object value) {
		return isNull(store, at) ? value == null : value != null && this.type.matches(store, at + this.offset, value);
	}

	boolean holds(Store store, long at, @Nullable Object value) {
		try {
			return isNull(store, at) ? value == null
					: value != null && DerivedType.holds(this.type, store, at + this.offset, value);
		}
		catch (Unstorable ex) {
			throw ex.within(this.name);
		}
	}

	long hash(@Nullable Object value, long seed) {
		try {
			return CollectionHash.of(this.type, value, seed);
		}
		catch (Unstorable ex) {
			throw ex.within(this.name);
		}
	}

}
