package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.IntegralType;
import dev.requestarena.allocator.Store;

import static java.lang.invoke.MethodType.methodType;

/**
 * A field's operations as method handles, which take the whole record as an
 * {@code Object}. A primitive is never boxed.
 */
record FieldHandles(RecordField<?> field, MethodHandle accessor) {

	/** {@code (Store, long, Object record) void} */
	MethodHandle constructor() {
		if (!javaType().isPrimitive()) {
			return onValue(atSlot("construct", void.class, Object.class), 2);
		}
		MethodHandle write = isIntegral() ? atNumber("writeLong", void.class, long.class)
				: atNumber("writeDouble", void.class, double.class);
		return MethodHandles.filterArguments(
				MethodHandles.explicitCastArguments(write, write.type().changeParameterType(2, javaType())), 2,
				this.accessor);
	}

	/** {@code (Store, long) component}, by {@code read} or {@code snapshot} */
	MethodHandle reader(String method) {
		MethodHandle read = !javaType().isPrimitive() ? atSlot(method, Object.class)
				: isIntegral() ? atNumber("readLong", long.class) : atNumber("readDouble", double.class);
		return MethodHandles.explicitCastArguments(read, read.type().changeReturnType(javaType()));
	}

	/** {@code (Store, long) void} */
	MethodHandle destroyer() {
		return atSlot("destroy", void.class);
	}

	/**
	 * {@code (Store, long, Object record) boolean}, by {@code matches} or {@code holds}
	 */
	MethodHandle matcher(String method) {
		return onValue(atSlot(method, boolean.class, Object.class), 2);
	}

	/** {@code (Object record, long seed) long} */
	MethodHandle hasher() {
		return onValue(bound(this.field, "hash", methodType(long.class, Object.class, long.class)), 0);
	}

	@Nullable Object valueIn(Object record) {
		try {
			return this.accessor.invoke(record);
		}
		catch (Throwable ex) {
			throw RecordType.unchecked(ex);
		}
	}

	private Class<?> javaType() {
		return this.accessor.type().returnType();
	}

	private boolean isIntegral() {
		return this.field.type() instanceof IntegralType;
	}

	private MethodHandle onValue(MethodHandle target, int position) {
		return MethodHandles.filterArguments(target, position,
				this.accessor.asType(methodType(Object.class, Object.class)));
	}

	private MethodHandle atSlot(String method, Class<?> result, Class<?>... more) {
		return bound(this.field, method, methodType(result, Store.class, long.class).appendParameterTypes(more));
	}

	private MethodHandle atNumber(String method, Class<?> result, Class<?>... more) {
		return MethodHandles.filterArguments(
				bound(this.field.type(), method,
						methodType(result, Store.class, long.class).appendParameterTypes(more)),
				1, bound(this, "inSlot", methodType(long.class, long.class)));
	}

	long inSlot(long at) {
		return at + this.field.offset();
	}

	private static MethodHandle bound(Object receiver, String method, MethodType signature) {
		try {
			return MethodHandles.lookup().findVirtual(receiver.getClass(), method, signature).bindTo(receiver);
		}
		catch (ReflectiveOperationException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
