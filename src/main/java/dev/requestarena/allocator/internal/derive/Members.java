package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.allocator.Pair;

/**
 * How the fields of a record or class are read, and how an instance is made of them.
 *
 * @param getters each takes the instance as an {@code Object}
 * @param constructor takes every field or, if there are setters, none
 * @param setters what gives each field its value after such a constructor
 * @param hidden the components that only a hand-written accessor gives
 * @param plain whether a value passes through no code that could change or reject it
 */
record Members(Class<?> type, List<Field> fields, List<MethodHandle> getters, MethodHandle constructor,
		List<MethodHandle> setters, List<RecordComponent> hidden, boolean plain) {

	static Members of(Class<?> type) throws ReflectiveOperationException {
		List<Field> fields = DataClasses.fieldsOf(type);
		List<MethodHandle> getters = new ArrayList<>();
		List<RecordComponent> hidden = new ArrayList<>();
		for (Field field : fields) {
			MethodHandle getter;
			if (field.trySetAccessible() || !type.isRecord()) {
				getter = MethodHandles.lookup().unreflectGetter(opened(field, type));
			}
			else {
				RecordComponent component = type.getRecordComponents()[getters.size()];
				getter = MethodHandles.lookup().unreflect(opened(component.getAccessor(), type));
				if (HandWritten.accessor(component)) {
					hidden.add(component);
				}
			}
			getters.add(getter.asType(MethodType.methodType(field.getType(), Object.class)));
		}
		Class<?>[] parameters = fields.stream().map(Field::getType).toArray(Class<?>[]::new);
		boolean assigns = type == Pair.class || !HandWritten.constructor(type, fields);
		if (assigns || type.isRecord()) {
			return new Members(type, fields, getters, handleOf(type.getDeclaredConstructor(parameters)), List.of(),
					hidden, assigns && hidden.isEmpty());
		}
		if (!hasBlank(type)) {
			return new Members(type, fields, getters, new Rebuilder(type, fields).asHandle(parameters), List.of(),
					hidden, false);
		}
		List<MethodHandle> setters = new ArrayList<>();
		for (Field field : fields) {
			setters.add(MethodHandles.lookup().unreflectSetter(field));
		}
		return new Members(type, fields, getters, handleOf(type.getDeclaredConstructor()), setters, hidden, true);
	}

	/** Tells whether there is a constructor without parameters, and it works. */
	private static boolean hasBlank(Class<?> type) {
		try {
			opened(type.getDeclaredConstructor(), type).newInstance();
			return true;
		}
		catch (ReflectiveOperationException ex) {
			return false;
		}
	}

	private static MethodHandle handleOf(Constructor<?> constructor) throws IllegalAccessException {
		return MethodHandles.lookup()
			.unreflectConstructor(opened(constructor, constructor.getDeclaringClass()))
			.asFixedArity();
	}

	private static <M extends AccessibleObject> M opened(M member, Class<?> type) {
		if (!member.trySetAccessible()) {
			throw new IllegalArgumentException("Cannot reach the members of " + type.getName() + ": "
					+ (type.isRecord() ? "make it public and export its package, or " : "")
					+ "open the package to dev.requestarena");
		}
		return member;
	}

	/** Tells whether a field, or an array in one, can be assigned to. */
	boolean areAssignable() {
		return !this.type.isRecord() && this.fields.stream()
			.anyMatch((field) -> !Modifier.isFinal(field.getModifiers()) || field.getType().isArray());
	}

}
