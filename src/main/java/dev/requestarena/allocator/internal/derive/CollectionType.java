package dev.requestarena.allocator.internal.derive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.text.CollectionHash;

/**
 * A {@code java.util} collection as a value. Its slot is the reference of a block and a
 * count. The block has the elements, and then a map of which are {@code null}. It is read
 * as a copy that cannot be changed, since a change would not reach the element.
 */
public final class CollectionType<C extends Collection<E>, E> extends DerivedType<C> {

	private final ElementType<E> elements;

	private CollectionType(Class<?> type, ElementType<E> elements) {
		super(type, Long.BYTES + Integer.BYTES, Integer.BYTES);
		this.elements = RecordType.withNulls(Objects.requireNonNull(elements, "elements"));
	}

	public static <E> ElementType<List<E>> list(ElementType<E> elements) {
		return new CollectionType<>(List.class, elements);
	}

	public static <E> ElementType<Set<E>> set(ElementType<E> elements) {
		return new CollectionType<>(Set.class, elements);
	}

	/** Takes any collection, and gives back a list. */
	static <E> CollectionType<Collection<E>, E> any(ElementType<E> elements) {
		return new CollectionType<>(Collection.class, elements);
	}

	ElementType<E> elements() {
		return this.elements;
	}

	private boolean isSet() {
		return javaType() == Set.class;
	}

	private long slot(long block, int index) {
		return block + (long) index * this.elements.byteSize();
	}

	private NullBit nullBit(int index, int count) {
		return NullBit.inMap(slot(0, count), index);
	}

	private long blockBytes(int count) {
		return (slot(0, count) + Math.ceilDiv(count, Byte.SIZE) + this.elements.byteAlignment() - 1)
				& -this.elements.byteAlignment();
	}

	@Override
	@SuppressWarnings("unchecked")
	public void construct(Store store, long at, C value) {
		@Nullable Object[] values = value.toArray();
		Store inner = store.inner();
		long block = (values.length > 0) ? inner.allocate(blockBytes(values.length)) : 0;
		int done = 0;
		try {
			for (int nulls = 0; done < values.length; done++) {
				Object element = values[done];
				nulls = ((done % Byte.SIZE == 0) ? 0 : nulls) | ((element == null) ? 1 << (done % Byte.SIZE) : 0);
				inner.setByte(slot(block, values.length) + done / Byte.SIZE, (byte) nulls);
				if (element != null) {
					this.elements.construct(inner, slot(block, done), (E) element);
				}
			}
		}
		catch (RuntimeException | Error ex) {
			free(inner, block, done, values.length);
			throw ex;
		}
		store.setLong(at, block);
		store.setInt(at + Long.BYTES, values.length);
	}

	private void free(Store inner, long block, int constructed, int count) {
		for (int i = constructed - 1; i >= 0 && !this.elements.isTrivial(); i--) {
			if (!nullBit(i, count).isSet(inner, block)) {
				this.elements.destroy(inner, slot(block, i));
			}
		}
		if (count > 0) {
			inner.free(block, blockBytes(count));
		}
	}

	@Override
	public void destroy(Store store, long at) {
		int count = store.getInt(at + Long.BYTES);
		free(store.inner(), store.getLong(at), count, count);
	}

	@Override
	public C read(Store store, long at) {
		return read(store, at, false);
	}

	@Override
	public C snapshot(Store store, long at) {
		return read(store, at, true);
	}

	@SuppressWarnings("unchecked")
	private C read(Store store, long at, boolean snapshot) {
		List<@Nullable E> values = elementsAt(store, at, snapshot);
		return (C) (isSet() ? Collections.unmodifiableSet(new LinkedHashSet<>(values))
				: Collections.unmodifiableList(values));
	}

	List<@Nullable E> elementsAt(Store store, long at, boolean snapshot) {
		long block = store.getLong(at);
		int count = store.getInt(at + Long.BYTES);
		List<@Nullable E> values = new ArrayList<>(Math.min(count, 1024));
		for (int i = 0; i < count; i++) {
			values.add(element(store.inner(), block, i, count, snapshot));
		}
		return values;
	}

	private @Nullable E element(Store inner, long block, int index, int count, boolean snapshot) {
		return nullBit(index, count).isSet(inner, block) ? null : snapshot
				? this.elements.snapshot(inner, slot(block, index)) : this.elements.read(inner, slot(block, index));
	}

	@Override
	@SuppressWarnings("unchecked")
	public C defaultValue(Store store) {
		return (C) (isSet() ? Collections.emptySet() : Collections.emptyList());
	}

	@Override
	public boolean endsWithStore() {
		return this.elements.endsWithStore();
	}

	@Override
	public long hash(Object value, long seed) {
		if (!(value instanceof Collection<?> all)) {
			return seed;
		}
		return isSet()
				? CollectionHash.inAnyOrder(all, (element) -> CollectionHash.of(this.elements, element, seed), seed)
				: CollectionHash.inOrder(all, this.elements, seed);
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return javaType().isInstance(value) && has(store, at, (Collection<?>) value, isSet(), false);
	}

	@Override
	protected boolean isMutable() {
		return isMutable(this.elements);
	}

	@Override
	protected boolean reachesMutable() {
		return reachesMutable(this.elements);
	}

	@Override
	protected boolean holds(Store store, long at, Object value) {
		return javaType().isInstance(value) && has(store, at, (Collection<?>) value, value instanceof Set, true);
	}

	/**
	 * Tells whether a slot has these elements.
	 * @param exactly whether it must {@linkplain #holds hold} them, and not only match
	 */
	boolean has(Store store, long at, Collection<?> values, boolean inAnyOrder, boolean exactly) {
		int count = store.getInt(at + Long.BYTES);
		if (values.size() != count) {
			return false;
		}
		long block = store.getLong(at);
		int index = 0;
		for (Object element : values) {
			if (!matches(store.inner(), block, index++, count, element, exactly)) {
				return inAnyOrder && matchesInAnyOrder(store.inner(), block, count, values, exactly);
			}
		}
		return true;
	}

	private boolean matches(Store inner, long block, int index, int count, @Nullable Object element, boolean exactly) {
		boolean isNull = nullBit(index, count).isSet(inner, block);
		if (isNull || element == null) {
			return isNull && element == null;
		}
		return exactly ? holds(this.elements, inner, slot(block, index), element)
				: this.elements.matches(inner, slot(block, index), element);
	}

	/** Pairs the two off by the element type's equality, which looks into arrays. */
	private boolean matchesInAnyOrder(Store inner, long block, int count, Collection<?> values, boolean exactly) {
		long seed = ThreadLocalRandom.current().nextLong();
		Map<Long, List<Integer>> unpaired = HashMap.newHashMap(count);
		for (int i = 0; i < count; i++) {
			long hash = CollectionHash.of(this.elements, element(inner, block, i, count, false), seed);
			unpaired.computeIfAbsent(hash, (_) -> new ArrayList<>(1)).add(i);
		}
		for (Object value : values) {
			List<Integer> alike = unpaired.getOrDefault(CollectionHash.of(this.elements, value, seed), List.of());
			Integer pair = alike.stream()
				.filter((i) -> matches(inner, block, i, count, value, exactly))
				.findAny()
				.orElse(null);
			if (pair == null) {
				return false;
			}
			alike.remove(/* element */ pair);
		}
		return true;
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof CollectionType<?, ?> that && javaType() == that.javaType()
				&& this.elements.equals(that.elements);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.elements);
	}

	@Override
	public String toString() {
		return super.toString() + "[" + this.elements + "]";
	}

}
