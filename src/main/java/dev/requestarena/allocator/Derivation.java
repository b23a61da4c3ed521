package dev.requestarena.allocator;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * One derivation of an element type from a class and its components.
 */
final class Derivation {

	private static final ClassValue<ElementType<?>> DERIVED = new ClassValue<>() {

		@Override
		protected ElementType<?> computeValue(Class<?> type) {
			return type.isEnum() ? IntegralType.ofEnum(type) : new Derivation().derive(type, Map.of());
		}

	};

	private static final Map<Class<?>, ElementType<?>> BUILT_IN = builtIn();

	/** A generic record may recur with other arguments, as a pair within a pair does. */
	private static final int MAX_GENERIC_DEPTH = 16;

	/** The records whose components are being derived. */
	private final Deque<Class<?>> open = new ArrayDeque<>();

	private Derivation() {
	}

	static ElementType<?> of(Class<?> type) {
		return DERIVED.get(type);
	}

	private static Map<Class<?>, ElementType<?>> builtIn() {
		Map<Class<?>, ElementType<?>> types = new HashMap<>(Map.of(boolean.class, ElementTypes.BOOLEAN, byte.class,
				ElementTypes.BYTE, short.class, ElementTypes.SHORT, char.class, ElementTypes.CHAR, int.class,
				ElementTypes.INT, long.class, ElementTypes.LONG, float.class, ElementTypes.FLOAT, double.class,
				ElementTypes.DOUBLE, byte[].class, ElementTypes.BYTE_ARRAY, String.class, ElementTypes.STRING));
		List.copyOf(types.values()).forEach((type) -> types.put(type.javaType(), type));
		types.put(ByteString.class, ElementTypes.BYTE_STRING);
		return Map.copyOf(types);
	}

	private ElementType<?> derive(Type type, Map<Type, ElementType<?>> variables) {
		ElementType<?> known = (type instanceof Class) ? BUILT_IN.get(type) : variables.get(type);
		if (known != null) {
			return known;
		}
		if (type instanceof Class<?> plain) {
			return plain.isEnum() ? of(plain) : derive(plain, new Type[0], variables);
		}
		if (type instanceof ParameterizedType generic && generic.getRawType() instanceof Class<?> raw) {
			return derive(raw, generic.getActualTypeArguments(), variables);
		}
		throw unsupported(type);
	}

	private ElementType<?> derive(Class<?> type, Type[] arguments, Map<Type, ElementType<?>> variables) {
		Method factory = factoryOf(type, arguments.length);
		if (factory == null && !type.isRecord()) {
			throw unsupported(type);
		}
		ElementType<?>[] resolved = new ElementType<?>[arguments.length];
		Arrays.setAll(resolved, (i) -> derive(arguments[i], variables));
		return (factory != null) ? invoke(factory, resolved) : deriveRecord(type, resolved);
	}

	private ElementType<?> deriveRecord(Class<?> type, ElementType<?>[] arguments) {
		Map<Type, ElementType<?>> variables = new HashMap<>();
		for (int i = 0; i < arguments.length; i++) {
			variables.put(type.getTypeParameters()[i], arguments[i]);
		}
		if (Collections.frequency(this.open, type) > ((arguments.length > 0) ? MAX_GENERIC_DEPTH : 0)) {
			throw new IllegalArgumentException(type.getSimpleName() + " contains itself");
		}
		this.open.push(type);
		List<ElementType<?>> components = new ArrayList<>();
		for (RecordComponent component : type.getRecordComponents()) {
			try {
				components.add(derive(component.getGenericType(), variables));
			}
			catch (IllegalArgumentException ex) {
				throw new IllegalArgumentException(
						"Cannot store " + type.getSimpleName() + "." + component.getName() + ": " + ex.getMessage(),
						ex);
			}
		}
		this.open.pop();
		return RecordType.of(type, List.copyOf(components));
	}

	private static @Nullable Method factoryOf(Class<?> type, int arity) {
		Class<?>[] parameters = new Class<?>[arity];
		Arrays.fill(parameters, ElementType.class);
		return Arrays.stream(type.getDeclaredMethods())
			.filter((method) -> method.getName().equals("elementType") && !type.isRecord()
					&& Modifier.isStatic(method.getModifiers()) && Arrays.equals(method.getParameterTypes(), parameters)
					&& ElementType.class.isAssignableFrom(method.getReturnType()) && method.trySetAccessible())
			.findAny()
			.orElse(null);
	}

	private static ElementType<?> invoke(Method factory, ElementType<?>[] arguments) {
		try {
			return (ElementType<?>) factory.invoke(null, (Object[]) arguments);
		}
		catch (InvocationTargetException ex) {
			throw new IllegalArgumentException(ex.getTargetException().getMessage(), ex);
		}
		catch (IllegalAccessException ex) {
			throw new IllegalArgumentException("Cannot call " + factory, ex);
		}
	}

	private static IllegalArgumentException unsupported(Type type) {
		return new IllegalArgumentException(type.getTypeName() + " has no element type. Use a primitive, String, "
				+ "ByteString, byte[], enum, record or container such as PmrVector, with its type arguments, "
				+ "or pass the component types to ElementTypes.ofRecord");
	}

}
