package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

import dev.requestarena.allocator.Store;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodType.methodType;

/**
 * Joins the handles of a record's fields into one handle for each operation, which the
 * JIT compiles as a whole.
 */
final class RecordHandles {

	private static final MethodType WITH_RECORD = methodType(void.class, Store.class, long.class, Object.class);

	private RecordHandles() {
	}

	/** Constructs field after field; a failure destroys those before it. */
	static MethodHandle constructor(List<FieldHandles> fields) {
		MethodHandle rest = MethodHandles.empty(WITH_RECORD);
		for (FieldHandles field : fields.reversed()) {
			if (!field.field().type().isTrivial()) {
				MethodHandle rethrow = dropArguments(MethodHandles.throwException(void.class, Throwable.class), 1,
						Store.class, long.class);
				rest = MethodHandles.catchException(rest, Throwable.class,
						foldArguments(rethrow, 1, field.destroyer()));
			}
			rest = foldArguments(rest, field.constructor());
		}
		return rest;
	}

	static MethodHandle reader(List<FieldHandles> fields, MethodHandle canonical, String method) {
		MethodHandle handle = dropArguments(canonical, fields.size(), Store.class, long.class);
		for (int i = fields.size() - 1; i >= 0; i--) {
			handle = foldArguments(handle, i, fields.get(i).reader(method));
		}
		return handle.asType(methodType(Object.class, Store.class, long.class));
	}

	static MethodHandle matcher(List<FieldHandles> fields) {
		MethodHandle all = always(true);
		for (FieldHandles field : fields.reversed()) {
			all = MethodHandles.guardWithTest(field.matcher(), all, always(false));
		}
		return all;
	}

	private static MethodHandle always(boolean result) {
		return dropArguments(MethodHandles.constant(boolean.class, result), 0, WITH_RECORD.parameterList());
	}

	/** Each field's hash seeds the next. */
	static MethodHandle hasher(List<FieldHandles> fields) {
		MethodType signature = methodType(long.class, Object.class, long.class);
		MethodHandle before = dropArguments(MethodHandles.identity(long.class), 0, Object.class);
		for (FieldHandles field : fields) {
			before = MethodHandles.permuteArguments(MethodHandles.collectArguments(field.hasher(), 1, before),
					signature, 0, 0, 1);
		}
		return before;
	}

}
