package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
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

/**
 * A record. Reflection ends when the type has been made.
 * <p>
 * Users hold the type of the bare layout, which is what their own bytes have. Where that
 * has no room for a {@code null}, whatever owns its memory uses {@link #withNulls}.
 */
public final class RecordType<T> extends ElementType<T> {

	private final RecordLayout layout;

	private final RecordType<T> withNulls;

	private final List<RecordField<?>> fields;

	private final List<RecordField<?>> owningFields;

	private final boolean ownEquality;

	/** Absent where the compiler's own members are all that a value passes through. */
	private final @Nullable RoundTrip<T> roundTrip;

	private final MethodHandle canonical;

	private final MethodHandle construct;

	private final MethodHandle read;

	private final MethodHandle snapshot;

	private final MethodHandle matches;

	private final MethodHandle hash;

	private RecordType(Class<?> type, RecordLayout layout, @Nullable RecordType<T> withNulls)
			throws ReflectiveOperationException {
		super(type, layout.bytes(), layout.alignment());
		List<FieldHandles> fields = new ArrayList<>();
		List<RecordComponent> hidden = new ArrayList<>();
		for (RecordComponent component : type.getRecordComponents()) {
			Field field = type.getDeclaredField(component.getName());
			boolean open = field.trySetAccessible();
			MethodHandle getter = open ? MethodHandles.lookup().unreflectGetter(field)
					: MethodHandles.lookup().unreflect(opened(component.getAccessor(), type));
			fields.add(new FieldHandles(layout.fields().get(fields.size()),
					getter.asType(MethodType.methodType(component.getType(), Object.class))));
			if (!open && HandWritten.accessor(component)) {
				hidden.add(component);
			}
		}
		Class<?>[] parameters = Arrays.stream(type.getRecordComponents())
			.map(RecordComponent::getType)
			.toArray(Class<?>[]::new);
		MethodHandle constructor = MethodHandles.lookup()
			.unreflectConstructor(opened(type.getDeclaredConstructor(parameters), type))
			.asFixedArity();
		this.layout = layout;
		this.withNulls = (withNulls != null) ? withNulls : this;
		this.fields = layout.fields();
		this.owningFields = this.fields.stream().filter((field) -> !field.type().isTrivial()).toList();
		this.ownEquality = HandWritten.equality(type);
		boolean plain = hidden.isEmpty() && (type == Pair.class || !HandWritten.constructor(type, parameters));
		this.roundTrip = plain ? null : new RoundTrip<>(this, fields, hidden);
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
			RecordType<T> full = new RecordType<>(type, RecordLayout.of(type,
					components.stream().<ElementType<?>>map(RecordType::withNulls).toList(), false), null);
			RecordLayout bare = RecordLayout.of(type, components, true);
			// Slots never read a record that owns memory from bytes that were there
			// before.
			boolean alike = full.isTrivial() ? bare.fields().equals(full.fields) : bare.bytes() == full.byteSize();
			return (alike || !canBeBare(full)) ? full : new RecordType<>(type, bare, full);
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalArgumentException("Cannot reach the members of " + type.getName(), ex);
		}
	}

	/** The forms of these are the library's own, so nobody's bytes have them. */
	private static boolean canBeBare(ElementType<?> type) {
		return (type instanceof RecordType<?> record)
				? record.fields.stream().allMatch((field) -> canBeBare(field.type()))
				: !(type instanceof MappedType || type instanceof CollectionType || type instanceof DecimalType);
	}

	/** Returns a type's form for memory that the library owns, which keeps all nulls. */
	public static <T> ElementType<T> withNulls(ElementType<T> type) {
		return (type instanceof RecordType<T> record) ? record.withNulls : type;
	}

	RecordLayout layout() {
		return this.layout;
	}

	/** Finds a component by its name. */
	public RecordField<?> field(String name) {
		List<String> names = Arrays.stream(javaType().getRecordComponents()).map(RecordComponent::getName).toList();
		if (!names.contains(name)) {
			throw new IllegalArgumentException(this + " has no component '" + name + "'; it has " + names);
		}
		return this.fields.get(names.indexOf(name));
	}

	/** Tells whether a component can be written without asking the constructor. */
	public boolean isPlain() {
		return this.roundTrip == null;
	}

	/** Replaces one component. If that fails, the old value stays. */
	public <V> void write(RecordField<V> field, Store store, long at, @Nullable V value) {
		if (this.roundTrip != null) {
			this.roundTrip.write(field, store, at, value);
		}
		else {
			field.replace(store, at, value);
		}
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
		if (this.roundTrip != null) {
			try {
				this.roundTrip.check(store, at, value);
			}
			catch (RuntimeException | Error ex) {
				destroy(store, at);
				throw ex;
			}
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
		Object[] values = this.fields.stream().map((field) -> field.type().defaultValue(store)).toArray();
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
		return this.ownEquality ? super.matches(store, at, value)
				: javaType().isInstance(value) && componentsMatch(store, at, value);
	}

	boolean componentsMatch(Store store, long at, Object value) {
		try {
			return (boolean) this.matches.invokeExact(store, at, value);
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
		return this.fields.stream().allMatch((field) -> field.type().endsWithStore());
	}

	@Override
	public boolean hasNaturalOrder() {
		return (javaType() == Pair.class) ? this.fields.stream().allMatch((field) -> field.type().hasNaturalOrder())
				: super.hasNaturalOrder();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof RecordType<?> that && javaType() == that.javaType() && this.fields.equals(that.fields);
	}

	@Override
	public int hashCode() {
		return Objects.hash(javaType(), this.fields);
	}

	@Override
	public String toString() {
		return super.toString() + ((javaType().getTypeParameters().length > 0)
				? this.fields.stream().map(RecordField::type).toList() : "");
	}

	static RuntimeException unchecked(Throwable failure) {
		if (failure instanceof Error error) {
			throw error;
		}
		return (failure instanceof RuntimeException runtime) ? runtime : new UndeclaredThrowableException(failure);
	}

}
