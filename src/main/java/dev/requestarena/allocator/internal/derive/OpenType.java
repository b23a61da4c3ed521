package dev.requestarena.allocator.internal.derive;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;

/**
 * A type whose values have no one layout, since they may be of a subclass or may contain
 * their own class. Its slot is the reference of a block with the value, and a tag for the
 * value's class. A constant of that class, which may be compared by identity, has its
 * number in place of the reference.
 */
final class OpenType<T> extends DerivedType<T> {

	/** For all open types, as containers of equal types exchange their bytes. */
	private static final Tags<Class<?>> TAGS = new Tags<>();

	private static final int TAG = Long.BYTES;

	private final List<ElementType<?>> arguments;

	private final Derivation derivation;

	private final Map<Class<?>, Variant> byClass = new ConcurrentHashMap<>();

	private volatile @Nullable Variant[] byTag = new Variant[0];

	/** Most open types meet only one class. */
	private @Nullable Variant first;

	OpenType(Class<?> declared, List<ElementType<?>> arguments, Derivation derivation) {
		super(declared, Long.BYTES + Integer.BYTES, Integer.BYTES);
		this.arguments = arguments;
		this.derivation = derivation;
	}

	private Variant variantOf(Class<?> type) {
		Variant known = this.first;
		if (known == null || known.type() != type) {
			known = this.byClass.get(type);
		}
		return (known != null) ? known : learn(type);
	}

	@SuppressWarnings("unchecked")
	private Variant learn(Class<?> type) {
		if (!javaType().isAssignableFrom(type)) {
			throw new ClassCastException(type.getName() + " is not a " + javaType().getName());
		}
		ElementType<?> stored;
		try {
			stored = RecordType.withNulls(this.derivation.variant(javaType(), this.arguments, type));
		}
		catch (IllegalArgumentException ex) {
			throw new Unstorable(String.valueOf(ex.getMessage()), ex);
		}
		Variant variant = new Variant(type, TAGS.of(type), (ElementType<Object>) stored,
				(stored instanceof RecordType) ? DataClasses.constantsOf(type) : List.of());
		synchronized (this.byClass) {
			@Nullable Variant[] variants = Arrays.copyOf(this.byTag, Math.max(this.byTag.length, variant.tag() + 1));
			variants[variant.tag()] = variant;
			this.byTag = variants;
			this.byClass.put(type, variant);
			this.first = Objects.requireNonNullElse(this.first, variant);
		}
		return variant;
	}

	private Variant variantAt(Store store, long at) {
		int tag = store.getInt(at + TAG);
		@Nullable Variant[] variants = this.byTag;
		Variant known = (tag >= 0 && tag < variants.length) ? variants[tag] : null;
		if (known != null) {
			return known;
		}
		Class<?> type = TAGS.find(tag);
		if (type == null) {
			throw new IllegalStateException("The class of this " + this + " has been unloaded, or its tag is damaged");
		}
		return variantOf(type);
	}

	@Override
	public void construct(Store store, long at, T value) {
		Variant variant = variantOf(value.getClass());
		int constant = variant.numberOf(value);
		store.setLong(at, (constant >= 0) ? ~constant : newBlock(store.inner(), variant.stored(), value));
		store.setInt(at + TAG, variant.tag());
	}

	private static long newBlock(Store inner, ElementType<Object> stored, Object value) {
		long block = inner.allocate(stored.byteSize());
		List<Object> path = null;
		try {
			path = enter(stored, value);
			stored.construct(inner, block, value);
			return block;
		}
		catch (RuntimeException | Error ex) {
			inner.free(block, stored.byteSize());
			if (ex instanceof StackOverflowError && path != null && path.size() == 1) {
				throw Nesting.tooDeep("too deep for this thread's stack");
			}
			throw ex;
		}
		finally {
			leave(path);
		}
	}

	/** Steps into a value, unless nothing lies in it or its own type will do so. */
	private static @Nullable List<Object> enter(ElementType<?> stored, Object value) {
		return (stored instanceof DerivedType && !(stored instanceof OpenType)) ? Nesting.enter(value) : null;
	}

	private static void leave(@Nullable List<Object> path) {
		if (path != null) {
			path.removeLast();
		}
	}

	@Override
	@SuppressWarnings("unchecked")
	public T read(Store store, long at) {
		Variant variant = variantAt(store, at);
		long block = store.getLong(at);
		return (T) ((block < 0) ? variant.constant(block) : variant.stored().read(store.inner(), block));
	}

	@Override
	@SuppressWarnings("unchecked")
	public T snapshot(Store store, long at) {
		Variant variant = variantAt(store, at);
		long block = store.getLong(at);
		return (T) ((block < 0) ? variant.constant(block) : variant.stored().snapshot(store.inner(), block));
	}

	@Override
	public void destroy(Store store, long at) {
		long block = store.getLong(at);
		if (block >= 0) {
			ElementType<?> stored = variantAt(store, at).stored();
			stored.destroy(store.inner(), block);
			store.inner().free(block, stored.byteSize());
		}
	}

	@Override
	@SuppressWarnings("unchecked")
	public T defaultValue(Store store) {
		return DataClasses.isConcrete(javaType()) ? (T) variantOf(javaType()).stored().defaultValue(store)
				: super.defaultValue(store);
	}

	@Override
	public long hash(Object value, long seed) {
		ElementType<?> stored = storedAs(value);
		if (stored == null) {
			return super.hash(value, seed);
		}
		List<Object> path = enter(stored, value);
		try {
			return stored.hash(value, seed);
		}
		finally {
			leave(path);
		}
	}

	/** What cannot be stored may still be looked for. */
	private @Nullable ElementType<?> storedAs(Object value) {
		try {
			return javaType().isInstance(value) ? variantOf(value.getClass()).stored() : null;
		}
		catch (Unstorable ex) {
			return null;
		}
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		Variant variant = variantAt(store, at);
		long block = store.getLong(at);
		return (block < 0) ? value.equals(variant.constant(block))
				: variant.stored().matches(store.inner(), block, value);
	}

	@Override
	protected boolean isMutable() {
		return true;
	}

	@Override
	protected boolean holds(Store store, long at, Object value) {
		Variant variant = variantAt(store, at);
		long block = store.getLong(at);
		int constant = variant.numberOf(value);
		if (block < 0 || constant >= 0) {
			return block == ~constant;
		}
		// A collection, or a node of a document, may come back as another class.
		return (variant.type() == value.getClass() || variant.stored().equals(storedAs(value)))
				&& holds(variant.stored(), store.inner(), block, value);
	}

	@Override
	protected void update(Store store, long at, T value) {
		Variant variant = variantAt(store, at);
		long block = store.getLong(at);
		if (block >= 0 && variant.type() == value.getClass() && variant.numberOf(value) < 0) {
			List<Object> path = enter(variant.stored(), value);
			try {
				update(variant.stored(), store.inner(), block, value);
			}
			finally {
				leave(path);
			}
		}
		else {
			super.update(store, at, value);
		}
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof OpenType<?> that && javaType() == that.javaType()
				&& this.arguments.equals(that.arguments) && this.derivation.given().equals(that.derivation.given());
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.arguments);
	}

	@Override
	public String toString() {
		return super.toString() + (this.arguments.isEmpty() ? "" : this.arguments);
	}

	/** How the values of one class are stored. */
	private record Variant(Class<?> type, int tag, ElementType<Object> stored, List<@Nullable Object> constants) {

		/** Returns which constant a value is, or -1. */
		@SuppressWarnings("ReferenceEquality")
		int numberOf(Object value) {
			int number = this.constants.size() - 1;
			while (number >= 0 && this.constants.get(number) != value) {
				number--;
			}
			return number;
		}

		Object constant(long block) {
			return Objects.requireNonNull(this.constants.get((int) ~block));
		}

	}

}
