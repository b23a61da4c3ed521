package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ByteString;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;

/** One derivation of an element type from a class and its components. */
public final class Derivation {

	private static final ClassValue<ElementType<?>> DERIVED = new ClassValue<>() {

		@Override
		protected ElementType<?> computeValue(Class<?> type) {
			ElementType<?> value = JdkValues.of(type);
			return (value != null) ? value : new Derivation(List.of()).deriveClass(type);
		}

	};

	private static final Map<Class<?>, ElementType<?>> BUILT_IN = builtIn();

	private static final Map<Class<?>, Function<ElementType<?>[], ElementType<?>>> GENERIC = Map.of(List.class,
			(of) -> CollectionType.list(of[0]), Set.class, (of) -> CollectionType.set(of[0]), Collection.class,
			(of) -> CollectionType.any(of[0]), Map.class, (of) -> GenericValues.map(of[0], of[1]), Optional.class,
			(of) -> GenericValues.optional(of[0]));

	/** A generic record may recur with other arguments, as a pair within a pair does. */
	private static final int MAX_GENERIC_DEPTH = 16;

	/** The records whose components are being derived. */
	private final Deque<Class<?>> open = new ArrayDeque<>();

	/** The types that the caller has given for some classes. */
	private final List<ElementType<?>> given;

	private Derivation(List<ElementType<?>> given) {
		this.given = given;
	}

	public static ElementType<?> of(Class<?> type) {
		return DERIVED.get(type);
	}

	public static ElementType<?> of(Type type, List<ElementType<?>> given) {
		return (type instanceof Class<?> plain && given.isEmpty()) ? ElementTypes.of(plain)
				: new Derivation(given).derive(type, Map.of());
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
		return switch (type) {
			case Class<?> plain -> this.given.stream()
				.filter((each) -> each.javaType() == plain)
				.findFirst()
				.orElseGet(() -> isLeaf(plain) ? ElementTypes.of(plain) : deriveClass(plain));
			case ParameterizedType generic ->
				derive((Class<?>) generic.getRawType(), generic.getActualTypeArguments(), variables);
			case WildcardType wildcard -> derive(wildcard.getUpperBounds()[0], variables);
			default -> Optional.<ElementType<?>>ofNullable(variables.get(type)).orElseThrow(() -> unsupported(type));
		};
	}

	/** Tells whether no other class can lie within this one, so its type is shared. */
	private static boolean isLeaf(Class<?> type) {
		return type.isEnum()
				|| (type.isArray() ? type.componentType().isPrimitive() : type.getPackageName().startsWith("java."));
	}

	private ElementType<?> deriveClass(Class<?> type) {
		ElementType<?> builtIn = BUILT_IN.get(type);
		if (builtIn != null) {
			return builtIn;
		}
		return type.isArray() ? GenericValues.array(type.componentType(), derive(type.componentType(), Map.of()))
				: derive(type, new Type[0], Map.of());
	}

	private ElementType<?> derive(Class<?> type, Type[] arguments, Map<Type, ElementType<?>> variables) {
		Method factory = factoryOf(type, arguments.length);
		Function<ElementType<?>[], ElementType<?>> generic = (arguments.length > 0) ? GENERIC.get(type) : null;
		if (factory == null && generic == null && !type.isRecord()) {
			throw unsupported(type);
		}
		ElementType<?>[] resolved = new ElementType<?>[arguments.length];
		Arrays.setAll(resolved, (i) -> derive(arguments[i], variables));
		if (generic != null) {
			return generic.apply(resolved);
		}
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
		return new IllegalArgumentException(type.getTypeName()
				+ " has no element type. Use a primitive, String, BigDecimal, UUID, java.time value, enum, array or record, "
				+ "or an Optional, List, Set, Map or container such as PmrVector with its type arguments. "
				+ "For any other class, make a type with ElementTypes.mapped, and pass it to ElementTypes.of or ElementTypes.ofRecord");
	}

}
