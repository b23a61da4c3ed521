package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.Store;

/** A record. Reflection ends when the type has been made. */
public final class RecordType<T> extends ElementType<T> {

	private final List<ElementType<?>> components;

	private final List<RecordField<?>> fields;

	private final List<RecordField<?>> owningFields;

	private final boolean ownEquality;

	private final MethodHandle canonical;

	private final MethodHandle construct;

	private final MethodHandle read;

	private final MethodHandle snapshot;

	private final MethodHandle matches;

	private final MethodHandle hash;

	private RecordType(Class<?> type, List<ElementType<?>> components, RecordLayout layout)
			throws ReflectiveOperationException {
		super(type, layout.bytes(), layout.alignment());
		List<FieldHandles> fields = handlesOf(type, layout);
		Class<?>[] parameters = Arrays.stream(type.getRecordComponents())
			.map(RecordComponent::getType)
			.toArray(Class<?>[]::new);
		MethodHandle constructor = MethodHandles.lookup()
			.unreflectConstructor(opened(type.getDeclaredConstructor(parameters), type))
			.asFixedArity();
		this.components = components;
		this.fields = layout.fields();
		this.owningFields = this.fields.stream().filter((field) -> !field.type().isTrivial()).toList();
		this.ownEquality = OwnEquality.isDeclaredBy(type);
		this.canonical = constructor.asType(constructor.type().generic()).asSpreader(Object[].class, fields.size());
		this.construct = RecordHandles.constructor(fields);
		this.read = RecordHandles.reader(fields, constructor, "read");
		this.snapshot = RecordHandles.reader(fields, constructor, "snapshot");
		this.matches = RecordHandles.matcher(fields);
		this.hash = RecordHandles.hasher(fields);
	}

	public static <T> RecordType<T> of(Class<?> type, List<ElementType<?>> components) {
		if (!type.isRecord()) {
			throw new IllegalArgumentException(type.getName() + " is not a record");
		}
		if (type.getRecordComponents().length != components.size()) {
			throw new IllegalArgumentException(type.getSimpleName() + " has " + type.getRecordComponents().length
					+ " components, but " + components.size() + " element types were given");
		}
		try {
			return new RecordType<>(type, components, RecordLayout.of(type, components));
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalArgumentException("Cannot reach the members of " + type.getName(), ex);
		}
	}

	private static List<FieldHandles> handlesOf(Class<?> type, RecordLayout layout) throws IllegalAccessException {
		List<FieldHandles> handles = new ArrayList<>();
		for (RecordComponent component : type.getRecordComponents()) {
			MethodHandle accessor = MethodHandles.lookup()
				.unreflect(opened(component.getAccessor(), type))
				.asType(MethodType.methodType(component.getType(), Object.class));
			handles.add(new FieldHandles(layout.fields().get(handles.size()), accessor));
		}
		return handles;
	}

	/** Finds a component by its name. */
	public RecordField<?> field(String name) {
		List<String> names = Arrays.stream(javaType().getRecordComponents()).map(RecordComponent::getName).toList();
		if (!names.contains(name)) {
			throw new IllegalArgumentException(this + " has no component '" + name + "'; it has " + names);
		}
		return this.fields.get(names.indexOf(name));
	}

	private static <M extends AccessibleObject> M opened(M member, Class<?> type) {
		if (!member.trySetAccessible()) {
			throw new IllegalArgumentException("Cannot reach the members of " + type.getName()
					+ ": make it public and export its package, or open the package to dev.requestarena");
		}
		return member;
	}

	@Override
	public void construct(Store store, long at, T value) {
		try {
			this.construct.invokeExact(store, at, (Object) value);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public T read(Store store, long at) {
		return read(this.read, store, at);
	}

	@Override
	public T snapshot(Store store, long at) {
		return read(this.snapshot, store, at);
	}

	@SuppressWarnings("unchecked")
	private T read(MethodHandle reader, Store store, long at) {
		try {
			return (T) (Object) reader.invokeExact(store, at);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public void destroy(Store store, long at) {
		for (int i = this.owningFields.size() - 1; i >= 0; i--) {
			this.owningFields.get(i).destroy(store, at);
		}
	}

	@Override
	@SuppressWarnings("unchecked")
	public T defaultValue(Store store) {
		Object[] values = new Object[this.components.size()];
		Arrays.setAll(values, (i) -> this.components.get(i).defaultValue(store));
		try {
			return (T) (Object) this.canonical.invokeExact(values);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public long hash(Object value, long seed) {
		if (this.ownEquality || !javaType().isInstance(value)) {
			return super.hash(value, seed);
		}
		try {
			return (long) this.hash.invokeExact(value, seed);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		if (this.ownEquality) {
			return super.matches(store, at, value);
		}
		try {
			return javaType().isInstance(value) && (boolean) this.matches.invokeExact(store, at, value);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public boolean isTrivial() {
		return this.owningFields.isEmpty();
	}

	@Override
	public boolean endsWithStore() {
		return this.components.stream().allMatch(ElementType::endsWithStore);
	}

	@Override
	public boolean hasNaturalOrder() {
		return (javaType() == Pair.class) ? this.components.stream().allMatch(ElementType::hasNaturalOrder)
				: super.hasNaturalOrder();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof RecordType<?> that && javaType() == that.javaType()
				&& this.components.equals(that.components);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.components);
	}

	@Override
	public String toString() {
		return super.toString() + ((javaType().getTypeParameters().length > 0) ? this.components : "");
	}

	private static RuntimeException unchecked(Throwable failure) {
		if (failure instanceof Error error) {
			throw error;
		}
		return (failure instanceof RuntimeException runtime) ? runtime : new UndeclaredThrowableException(failure);
	}

}
