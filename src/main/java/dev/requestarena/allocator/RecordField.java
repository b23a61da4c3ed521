package dev.requestarena.allocator;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Objects;

import static java.lang.invoke.MethodType.methodType;

/**
 * One component of a stored record, as method handles. Where a handle takes a store and a
 * reference, they are those of the whole record.
 *
 * @param name the record's name and the component's
 * @param type how the component is stored
 * @param offset where it lies in the record's slot
 * @param accessor takes the record as an {@code Object}
 */
record RecordField(String name, ElementType<?> type, long offset, MethodHandle accessor) {

	private static final MethodHandle SUM = find(Long.class, "sum", methodType(long.class, long.class, long.class));

	private static final MethodHandle NON_NULL = find(Objects.class, "requireNonNull",
			methodType(Object.class, Object.class, String.class));

	/** {@code (Store, long, Object record) void} */
	MethodHandle constructor() {
		if (!javaType().isPrimitive()) {
			return onValue(atSlot("construct", void.class, Object.class), 2);
		}
		MethodHandle write = (this.type instanceof IntegralType) ? atSlot("writeLong", void.class, long.class)
				: atSlot("writeDouble", void.class, double.class);
		return MethodHandles.filterArguments(
				MethodHandles.explicitCastArguments(write, write.type().changeParameterType(2, javaType())), 2,
				this.accessor);
	}

	/** {@code (Store, long) component}, by {@code read} or {@code snapshot} */
	MethodHandle reader(String method) {
		MethodHandle read = !javaType().isPrimitive() ? atSlot(method, Object.class)
				: (this.type instanceof IntegralType) ? atSlot("readLong", long.class)
						: atSlot("readDouble", double.class);
		return MethodHandles.explicitCastArguments(read, read.type().changeReturnType(javaType()));
	}

	/** {@code (Store, long) void} */
	MethodHandle destroyer() {
		return atSlot("destroy", void.class);
	}

	/** {@code (Store, long, Object record) boolean} */
	MethodHandle matcher() {
		return onValue(atSlot("matches", boolean.class, Object.class), 2);
	}

	/** {@code (Object record, long seed) long} */
	MethodHandle hasher() {
		return onValue(bound("hash", methodType(long.class, Object.class, long.class)), 0);
	}

	private Class<?> javaType() {
		return this.accessor.type().returnType();
	}

	private MethodHandle onValue(MethodHandle target, int position) {
		MethodHandle value = MethodHandles.filterReturnValue(
				this.accessor.asType(methodType(Object.class, Object.class)),
				MethodHandles.insertArguments(NON_NULL, 1, this.name + " is null, which no element may be"));
		return MethodHandles.filterArguments(target, position, value);
	}

	private MethodHandle atSlot(String method, Class<?> result, Class<?>... more) {
		MethodHandle handle = bound(method, methodType(result, Store.class, long.class).appendParameterTypes(more));
		return MethodHandles.filterArguments(handle, 1, MethodHandles.insertArguments(SUM, 1, this.offset));
	}

	private MethodHandle bound(String method, MethodType signature) {
		Class<?> owner = javaType().isPrimitive() ? this.type.getClass() : ElementType.class;
		try {
			return MethodHandles.lookup().findVirtual(owner, method, signature).bindTo(this.type);
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static MethodHandle find(Class<?> owner, String method, MethodType signature) {
		try {
			return MethodHandles.publicLookup().findStatic(owner, method, signature);
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
