package dev.requestarena.allocator.internal.derive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Makes an instance of a class whose constructors all have parameters and code of their
 * own. It calls one with the likeliest of the stored values, and then sets every field,
 * so all that matters of the call is that it returns.
 */
final class Rebuilder {

	/** For a parameter that no field stands for. */
	private static final Map<Class<?>, Object> BLANKS = Map.of(String.class, "0", List.class, List.of(), Map.class,
			Map.of());

	private final Class<?> type;

	private final List<Field> fields;

	/** The likeliest first. */
	private final List<Call> calls;

	Rebuilder(Class<?> type, List<Field> fields) {
		this.type = type;
		this.fields = fields;
		this.calls = Arrays.stream(type.getDeclaredConstructors())
			.filter((constructor) -> !constructor.isSynthetic() && constructor.trySetAccessible())
			.map(this::plan)
			.sorted(Comparator.comparingInt(Call::guesses)
				.thenComparingInt((call) -> -call.arguments().size())
				.thenComparing((call) -> call.constructor().toString()))
			.toList();
	}

	/** Returns what takes the value of every field, and returns the instance. */
	MethodHandle asHandle(Class<?>[] parameters) throws ReflectiveOperationException {
		return MethodHandles.lookup()
			.bind(this, "build", MethodType.methodType(Object.class, Object[].class))
			.asCollector(Object[].class, parameters.length)
			.asType(MethodType.methodType(this.type, parameters));
	}

	private Call plan(Constructor<?> constructor) {
		List<Field> unused = new ArrayList<>(this.fields);
		List<Argument> arguments = new ArrayList<>();
		int guesses = 0;
		for (Parameter parameter : constructor.getParameters()) {
			Field field = unused.stream()
				.filter((each) -> parameter.getType().isAssignableFrom(each.getType()))
				.min(Comparator.comparing((each) -> !each.getName().equals(parameter.getName())))
				.orElse(null);
			if (field != null) {
				int index = this.fields.indexOf(field);
				unused.remove(field);
				arguments.add((values) -> values[index]);
			}
			else {
				guesses++;
				arguments.add(guess(parameter.getType()));
			}
		}
		return new Call(constructor, arguments, guesses);
	}

	private Argument guess(Class<?> parameter) {
		Argument builder = DataClasses.isOfJdk(parameter) ? null : emptyBuilder(parameter);
		if (builder == null) {
			Object blank = BLANKS.getOrDefault(parameter, Array.get(Array.newInstance(parameter, 1), 0));
			return (_) -> blank;
		}
		List<String> names = this.fields.stream().map(Field::getName).toList();
		List<Field> alike = DataClasses.fieldsOf(parameter)
			.stream()
			.filter((field) -> names.contains(field.getName()) && field.trySetAccessible()
					&& field.getType().isAssignableFrom(this.fields.get(names.indexOf(field.getName())).getType()))
			.toList();
		int[] sources = alike.stream().map(Field::getName).mapToInt(names::indexOf).toArray();
		return (values) -> {
			Object filled = builder.from(values);
			for (int i = 0; i < sources.length; i++) {
				alike.get(i).set(filled, values[sources[i]]);
			}
			return filled;
		};
	}

	/** A builder is nested in its class, which has a method for it if it is abstract. */
	private @Nullable Argument emptyBuilder(Class<?> parameter) {
		if (parameter.getDeclaringClass() != this.type) {
			return null;
		}
		for (Method method : this.type.getDeclaredMethods()) {
			if (Modifier.isStatic(method.getModifiers()) && method.getParameterCount() == 0
					&& method.getReturnType() == parameter && method.trySetAccessible()) {
				return (_) -> method.invoke(null);
			}
		}
		for (Constructor<?> constructor : parameter.getDeclaredConstructors()) {
			if (constructor.getParameterCount() == 0 && constructor.trySetAccessible()) {
				return (_) -> constructor.newInstance();
			}
		}
		return null;
	}

	Object build(@Nullable Object[] values) throws ReflectiveOperationException {
		Object instance = newInstance(values);
		for (int i = 0; i < values.length; i++) {
			this.fields.get(i).set(instance, values[i]);
		}
		return instance;
	}

	private Object newInstance(@Nullable Object[] values) throws ReflectiveOperationException {
		Throwable failure = null;
		for (Call call : this.calls) {
			try {
				@Nullable Object[] arguments = new Object[call.arguments().size()];
				for (int i = 0; i < arguments.length; i++) {
					arguments[i] = call.arguments().get(i).from(values);
				}
				return call.constructor().newInstance(arguments);
			}
			catch (InvocationTargetException ex) {
				failure = (failure != null) ? failure : ex.getTargetException();
			}
		}
		throw RecordType.unchecked((failure != null) ? failure : new InstantiationException(this.type.getName()));
	}

	private interface Argument {

		@Nullable Object from(@Nullable Object[] values) throws ReflectiveOperationException;

	}

	private record Call(Constructor<?> constructor, List<Argument> arguments, int guesses) {
	}

}
