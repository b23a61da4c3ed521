package dev.requestarena.allocator.internal.derive;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

/**
 * An element type that is made of others, and so can tell whether a value that it has
 * read was changed afterwards.
 */
public abstract class DerivedType<T> extends ElementType<T> {

	protected DerivedType(Class<?> javaType, int byteSize, int byteAlignment) {
		super(javaType, byteSize, byteAlignment);
	}

	/** Tells whether a value that was read can be changed, and is to be written back. */
	public static boolean isMutable(ElementType<?> type) {
		return type instanceof DerivedType<?> derived && derived.isMutable();
	}

	/** Tells whether a value is mutable, or may have a container of such values in it. */
	public static boolean reachesMutable(ElementType<?> type) {
		return type instanceof DerivedType<?> derived && derived.reachesMutable();
	}

	/**
	 * Tells whether storing a value would leave an element as it is. Unlike
	 * {@link #matches}, it asks no class's {@code equals}, which may ignore fields.
	 */
	public static boolean holds(ElementType<?> type, Store store, long at, Object value) {
		return (type instanceof DerivedType<?> derived) ? derived.holds(store, at, value)
				: type.matches(store, at, value);
	}

	/** Makes an element hold a value. If that fails, the element stays as it was. */
	public static <T> void update(ElementType<T> type, Store store, long at, T value) {
		if (type instanceof DerivedType<T> derived && store.isPlain()) {
			derived.update(store, at, value);
		}
		else {
			store.replace(type, at, value);
		}
	}

	protected abstract boolean isMutable();

	protected boolean reachesMutable() {
		return isMutable();
	}

	protected abstract boolean holds(Store store, long at, Object value);

	protected void update(Store store, long at, T value) {
		store.replace(this, at, value);
	}

}
