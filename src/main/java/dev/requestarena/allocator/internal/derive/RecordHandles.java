package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;

import dev.requestarena.allocator.Store;

import static java.lang.invoke.MethodHandles.dropArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodType.methodType;

/**
 * Joins the handles of a record's fields into one handle for each operation, which the
 * JIT compiles as a whole. They are joined by halves where they can be, since each join
 * is a frame on the stack until then, at every level of a recursive value.
 */
final class RecordHandles {

	private static final MethodType WITH_RECORD = methodType(void.class, Store.class, long.class, Object.class);

	private RecordHandles() {
	}

	/** Constructs field after field; a failure destroys those before it. */
	static MethodHandle constructor(List<FieldHandles> fields) {
		if (fields.size() <= 1) {
			return fields.isEmpty() ? MethodHandles.empty(WITH_RECORD) : fields.getFirst().constructor();
		}
		List<FieldHandles> first = fields.subList(0, fields.size() / 2);
		MethodHandle rest = constructor(fields.subList(first.size(), fields.size()));
		List<FieldHandles> owning = first.stream().filter((field) -> !field.field().type().isTrivial()).toList();
		if (!owning.isEmpty()) {
			MethodHandle undo = dropArguments(MethodHandles.throwException(void.class, Throwable.class), 1, Store.class,
					long.class);
			for (FieldHandles field : owning) {
				undo = foldArguments(undo, 1, field.destroyer());
			}
			rest = MethodHandles.catchException(rest, Throwable.class, undo);
		}
		return foldArguments(rest, constructor(first));
	}

	/** {@code (Store, long) Object}, by {@code read} or {@code snapshot} */
	static MethodHandle reader(List<FieldHandles> fields, Members members, String method) {
		if (members.setters().isEmpty()) {
			return reader(fields, members.constructor(), method);
		}
		List<MethodHandle> steps = new ArrayList<>();
		for (MethodHandle setter : members.setters()) {
			steps.add(MethodHandles.collectArguments(setter.asType(setter.type().changeParameterType(0, Object.class)),
					1, fields.get(steps.size()).reader(method)));
		}
		MethodHandle filled = foldArguments(
				dropArguments(MethodHandles.identity(Object.class), 1, Store.class, long.class),
				joined(steps, (first, second) -> foldArguments(second, first)));
		return foldArguments(filled, members.constructor().asType(methodType(Object.class)));
	}

	private static MethodHandle joined(List<MethodHandle> steps, BinaryOperator<MethodHandle> join) {
		int half = steps.size() / 2;
		return (half == 0) ? steps.getFirst()
				: join.apply(joined(steps.subList(0, half), join), joined(steps.subList(half, steps.size()), join));
	}

	private static MethodHandle reader(List<FieldHandles> fields, MethodHandle canonical, String method) {
		MethodHandle handle = dropArguments(canonical, fields.size(), Store.class, long.class);
		for (int i = fields.size() - 1; i >= 0; i--) {
			handle = foldArguments(handle, i, fields.get(i).reader(method));
		}
		return handle.asType(methodType(Object.class, Store.class, long.class));
	}

	static MethodHandle matcher(List<FieldHandles> fields, String method) {
		return fields.isEmpty() ? always(true) : joined(fields.stream().map((field) -> field.matcher(method)).toList(),
				(first, second) -> MethodHandles.guardWithTest(first, second, always(false)));
	}

	private static MethodHandle always(boolean result) {
		return dropArguments(MethodHandles.constant(boolean.class, result), 0, WITH_RECORD.parameterList());
	}

	/** Each field's hash seeds the next. */
	static MethodHandle hasher(List<FieldHandles> fields) {
		MethodType signature = methodType(long.class, Object.class, long.class);
		return fields.isEmpty() ? dropArguments(MethodHandles.identity(long.class), 0, Object.class)
				: joined(fields.stream().map(FieldHandles::hasher).toList(), (first, second) -> MethodHandles
					.permuteArguments(MethodHandles.collectArguments(second, 1, first), signature, 0, 0, 1));
	}

}
