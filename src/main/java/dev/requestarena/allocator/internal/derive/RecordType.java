package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.Pair;
import dev.requestarena.allocator.Store;

/**
 * A record, or exactly one class, field by field. Reflection ends when the type has been
 * made.
 * <p>
 * Users hold the type of the bare layout, which is what their own bytes have. Where that
 * has no room for a {@code null}, whatever owns its memory uses {@link #withNulls}.
 */
public final class RecordType<T> extends DerivedType<T> {

	private final Members members;

	private final RecordLayout layout;

	private final RecordType<T> withNulls;

	private final List<RecordField<?>> fields;

	private final List<RecordField<?>> owningFields;

	private final boolean ownEquality;

	/** Absent where the compiler's own members are all that a value passes through. */
	private final @Nullable RoundTrip<T> roundTrip;

	private final List<FieldHandles> handles;

	private final boolean mutable;

	private final MethodHandle construct;

	private final MethodHandle read;

	private final MethodHandle snapshot;

	private final MethodHandle matches;

	private final MethodHandle holds;

	private final MethodHandle hash;

	private RecordType(Members members, RecordLayout layout, @Nullable RecordType<T> withNulls) {
		super(members.type(), layout.bytes(), layout.alignment());
		List<FieldHandles> fields = IntStream.range(0, layout.fields().size())
			.mapToObj((i) -> new FieldHandles(layout.fields().get(i), members.getters().get(i)))
			.toList();
		this.members = members;
		this.layout = layout;
		this.withNulls = (withNulls != null) ? withNulls : this;
		this.fields = layout.fields();
		this.handles = fields;
		this.owningFields = this.fields.stream().filter((field) -> !field.type().isTrivial()).toList();
		this.ownEquality = HandWritten.equality(members.type());
		this.mutable = members.areAssignable() || this.fields.stream().anyMatch((field) -> isMutable(field.type()));
		this.roundTrip = members.plain() ? null : new RoundTrip<>(this, fields, members.hidden());
		this.construct = RecordHandles.constructor(fields);
		this.read = RecordHandles.reader(fields, members, "read");
		this.snapshot = RecordHandles.reader(fields, members, "snapshot");
		this.matches = RecordHandles.matcher(fields, "matches");
		this.holds = RecordHandles.matcher(fields, "holds");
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
		return ofFields(type, components);
	}

	/** Takes a type for each of {@link DataClasses#fieldsOf}. */
	static <T> RecordType<T> ofFields(Class<?> type, List<ElementType<?>> components) {
		try {
			Members members = Members.of(type);
			RecordType<T> full = new RecordType<>(members, RecordLayout.of(members,
					components.stream().<ElementType<?>>map(RecordType::withNulls).toList(), false), null);
			RecordLayout bare = RecordLayout.of(members, components, true);
			// Slots never read a record that owns memory from bytes that were there
			// before.
			boolean alike = full.isTrivial() ? bare.fields().equals(full.fields) : bare.bytes() == full.byteSize();
			return (alike || !canBeBare(full)) ? full : new RecordType<>(members, bare, full);
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalArgumentException("Cannot reach the members of " + type.getName(), ex);
		}
	}

	/** The forms of these are the library's own, so nobody's bytes have them. */
	private static boolean canBeBare(ElementType<?> type) {
		return (type instanceof RecordType<?> record)
				? type.javaType().isRecord() && record.fields.stream().allMatch((field) -> canBeBare(field.type()))
				: !(type instanceof MappedType || type instanceof CollectionType || type instanceof DecimalType
						|| isMutable(type));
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
		// The default of an open type may be one of this type.
		Object[] values = this.fields.stream()
			.limit(this.members.constructor().type().parameterCount())
			.map((field) -> (field.type() instanceof OpenType && field.isNullable()) ? null
					: field.type().defaultValue(store))
			.toArray();
		try {
			return (T) this.members.constructor().invokeWithArguments(values);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	public long hash(Object value, long seed) {
		if (this.ownEquality || value.getClass() != javaType()) {
			return ownHash(value, seed);
		}
		try {
			return (long) this.hash.invokeExact(value, seed);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	/** A generated {@code hashCode} follows a cycle before anything else can see it. */
	private long ownHash(Object value, long seed) {
		try {
			return super.hash(value, seed);
		}
		catch (StackOverflowError ex) {
			throw Nesting.tooDeep("too deep for the hashCode of " + this + ", or is a cycle");
		}
	}

	@Override
	public boolean matches(Store store, long at, Object value) {
		return this.ownEquality ? super.matches(store, at, value)
				: value.getClass() == javaType() && componentsMatch(store, at, value);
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
	protected boolean isMutable() {
		return this.mutable;
	}

	@Override
	protected boolean reachesMutable() {
		return this.mutable || this.fields.stream().anyMatch((field) -> reachesMutable(field.type()));
	}

	@Override
	protected boolean holds(Store store, long at, Object value) {
		try {
			return value.getClass() == javaType() && (boolean) this.holds.invokeExact(store, at, value);
		}
		catch (Throwable ex) {
			throw unchecked(ex);
		}
	}

	@Override
	protected void update(Store store, long at, T value) {
		new FieldUpdate(store, at, byteSize()).apply(this.handles, value, (trial) -> {
			if (this.roundTrip != null) {
				this.roundTrip.check(store, trial, value);
			}
		});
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
