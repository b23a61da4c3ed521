package dev.requestarena.allocator.internal.derive;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.SequencedSet;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.derive.GenericValues.MapEntry;
import dev.requestarena.allocator.internal.text.CollectionHash;

/**
 * A collection or map that comes back as the kind that it was, and so can be changed. Its
 * slot is that of a list of its elements or entries, and then its {@link CollectionForm}.
 */
final class MutableCollectionType extends DerivedType<Object> {

	private static final int FORM = Long.BYTES + Integer.BYTES;

	private final CollectionType<Collection<Object>, Object> list;

	private final Class<?> keys;

	private final boolean isMap;

	/**
	 * Creates the type.
	 * @param arguments the type of the elements, or those of the keys and the values
	 */
	@SuppressWarnings("unchecked")
	MutableCollectionType(Class<?> declared, List<ElementType<?>> arguments) {
		super(declared, FORM + Integer.BYTES, Integer.BYTES);
		this.isMap = Map.class.isAssignableFrom(declared);
		this.keys = arguments.getFirst().javaType();
		this.list = CollectionType
			.any((ElementType<Object>) (this.isMap ? RecordType.of(MapEntry.class, arguments) : arguments.getFirst()));
	}

	/** Tells whether a field of this class can be given one of the forms. */
	static boolean fits(Class<?> declared) {
		return CollectionForm.isPlain(declared)
				&& CollectionForm.ALL.stream().anyMatch((form) -> declared.isAssignableFrom(form.type));
	}

	@SuppressWarnings("unchecked")
	private Collection<Object> elementsOf(Object value) {
		if (!this.isMap) {
			return (Collection<Object>) value;
		}
		List<Object> entries = new ArrayList<>(((Map<?, ?>) value).size());
		((Map<?, ?>) value).forEach((key, mapped) -> entries.add(new MapEntry<>(key, mapped)));
		return entries;
	}

	private static CollectionForm formAt(Store store, long at) {
		return CollectionForm.ALL.get(store.getInt(at + FORM));
	}

	@Override
	@SuppressWarnings("EnumOrdinal")
	public void construct(Store store, long at, Object value) {
		CollectionForm form = CollectionForm.of(value, this.keys);
		if (!javaType().isAssignableFrom(form.type)) {
			throw new Unstorable("a " + value.getClass().getName() + " would come back as a " + form.type.getName()
					+ ", which is no " + javaType().getName() + ". Declare it as a List, a Set or a Map");
		}
		this.list.construct(store, at, elementsOf(value));
		store.setInt(at + FORM, form.ordinal());
	}

	@Override
	public Object read(Store store, long at) {
		return build(formAt(store, at), this.list.elementsAt(store, at, false));
	}

	@Override
	public Object snapshot(Store store, long at) {
		return build(formAt(store, at), this.list.elementsAt(store, at, true));
	}

	@SuppressWarnings("unchecked")
	private Object build(CollectionForm form, List<?> elements) {
		return this.isMap ? form.mapOf((List<MapEntry<Object, Object>>) elements, this.keys)
				: form.collectionOf(elements, this.keys);
	}

	@Override
	public void destroy(Store store, long at) {
		this.list.destroy(store, at);
	}

	@Override
	public Object defaultValue(Store store) {
		return build(CollectionForm.ALL.stream()
			.filter((form) -> javaType().isAssignableFrom(form.type))
			.findFirst()
			.orElseThrow(), new ArrayList<>());
	}

	@Override
	public boolean endsWithStore() {
		return this.list.endsWithStore();
	}

	private boolean isOfKind(Object value) {
		return this.isMap ? value instanceof Map : value instanceof Collection;
	}

	@Override
	public long hash(Object value, long seed) {
		if (!isOfKind(value)) {
			return seed;
		}
		return (this.isMap || value instanceof Set)
				? CollectionHash.inAnyOrder(elementsOf(value),
						(element) -> CollectionHash.of(this.list.elements(), element, seed), seed)
				: this.list.hash(value, seed);
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		boolean isSet = formAt(store, at).isSet();
		return isOfKind(value) && isSet == value instanceof Set
				&& this.list.has(store, at, elementsOf(value), this.isMap || isSet, false);
	}

	@Override
	protected boolean isMutable() {
		return true;
	}

	@Override
	protected boolean holds(Store store, long at, Object value) {
		// A constructor's copy of a set or a map may have an order of its own.
		boolean anyOrder = this.isMap ? !(value instanceof SequencedMap)
				: value instanceof Set && !(value instanceof SequencedSet);
		return isOfKind(value) && CollectionForm.of(value, this.keys) == formAt(store, at)
				&& this.list.has(store, at, elementsOf(value), anyOrder, true);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof MutableCollectionType that && javaType() == that.javaType()
				&& this.list.equals(that.list);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.list);
	}

	@Override
	public String toString() {
		return super.toString() + "[" + this.list.elements() + "]";
	}

}
