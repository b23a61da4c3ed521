package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ByteString;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;

/**
 * One derivation of an element type from a class and its fields. An {@link OpenType}
 * comes back to it, from any thread, for each class that it meets.
 */
public final class Derivation {

	private static final ClassValue<ElementType<?>> DERIVED = new ClassValue<>() {

		@Override
		protected ElementType<?> computeValue(Class<?> type) {
			return new Derivation(List.of()).derive(type, Map.of(), false);
		}

	};

	/** The classes within which no other can lie, so that their types are shared. */
	private static final ClassValue<Optional<ElementType<?>>> LEAVES = new ClassValue<>() {

		@Override
		protected Optional<ElementType<?>> computeValue(Class<?> type) {
			ElementType<?> leaf = type.isEnum() ? ElementTypes.of(type) : BUILT_IN.get(type);
			if (leaf != null || DataClasses.isOfJdk(type)) {
				return Optional.ofNullable((leaf != null) ? leaf : JdkValues.of(type));
			}
			return ServiceLoader.load(TypeSource.class, TypeSource.class.getClassLoader())
				.stream()
				.<ElementType<?>>mapMulti(
						(source, found) -> Optional.ofNullable(source.get().find(type)).ifPresent(found))
				.findFirst();
		}

	};

	private static final Map<Class<?>, ElementType<?>> BUILT_IN = builtIn();

	private static final Map<Class<?>, Function<List<ElementType<?>>, ElementType<?>>> UNCHANGING = Map.of(List.class,
			(of) -> CollectionType.list(of.get(0)), Set.class, (of) -> CollectionType.set(of.get(0)), Collection.class,
			(of) -> CollectionType.any(of.get(0)), Map.class, (of) -> GenericValues.map(of.get(0), of.get(1)));

	/** A generic class may recur with other arguments, as a pair within a pair does. */
	private static final int MAX_GENERIC_DEPTH = 16;

	/** The classes whose fields are being derived. */
	private final Deque<Class<?>> unfinished = new ArrayDeque<>();

	private final Map<Applied, OpenType<?>> openTypes = new HashMap<>();

	private final Map<Applied, ElementType<?>> layouts = new HashMap<>();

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
				: new Derivation(given).derive(type, Map.of(), false);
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

	List<ElementType<?>> given() {
		return this.given;
	}

	/**
	 * Derives the type of what is declared so.
	 * @param inClass whether it lies in a class, where a collection can be changed
	 */
	private ElementType<?> derive(Type type, Map<Type, ElementType<?>> variables, boolean inClass) {
		return switch (type) {
			case Class<?> plain -> known(plain).orElseGet(() -> plain.isArray()
					? array(plain.componentType(), variables, inClass) : apply(plain, new Type[0], variables, inClass));
			case ParameterizedType generic ->
				apply((Class<?>) generic.getRawType(), generic.getActualTypeArguments(), variables, inClass);
			case GenericArrayType array -> array(array.getGenericComponentType(), variables, inClass);
			case WildcardType wildcard -> derive(wildcard.getUpperBounds()[0], variables, inClass);
			default -> Objects.requireNonNullElseGet(variables.get(type),
					() -> derive(DataClasses.erasure(type), variables, inClass));
		};
	}

	private Optional<ElementType<?>> known(Class<?> type) {
		return this.given.stream().filter((each) -> each.javaType() == type).findFirst().or(() -> LEAVES.get(type));
	}

	private ElementType<?> array(Type component, Map<Type, ElementType<?>> variables, boolean inClass) {
		ElementType<?> elements = derive(component, variables, inClass);
		return GenericValues.array((component instanceof Class<?> plain) ? plain : elements.javaType(), elements);
	}

	private ElementType<?> apply(Class<?> type, Type[] arguments, Map<Type, ElementType<?>> variables,
			boolean inClass) {
		Method factory = factoryOf(type, arguments.length);
		boolean isCollection = MutableCollectionType.fits(type);
		boolean isBuiltIn = isCollection || type == Optional.class;
		if (factory == null && !isBuiltIn && !type.isRecord() && known(type).isPresent()) {
			return known(type).get();
		}
		boolean changeable = factory == null && (inClass || !(isBuiltIn || type.isRecord()));
		List<ElementType<?>> resolved = Arrays
			.stream((isBuiltIn && arguments.length == 0) ? type.getTypeParameters() : arguments)
			.<ElementType<?>>map((argument) -> derive(argument, variables, changeable))
			.toList();
		if (factory != null) {
			return invoke(factory, resolved);
		}
		if (isCollection) {
			return (inClass || !UNCHANGING.containsKey(type) || resolved.stream().anyMatch(DerivedType::isMutable))
					? new MutableCollectionType(type, resolved) : UNCHANGING.get(type).apply(resolved);
		}
		if (isBuiltIn) {
			return GenericValues.optional(resolved.getFirst());
		}
		return DataClasses.isOpen(type, this::isOpaque) ? openType(new Applied(type, resolved))
				: layout(new Applied(type, resolved));
	}

	private boolean isOpaque(Class<?> type) {
		return known(type).isPresent() || factoryOf(type, type.getTypeParameters().length) != null;
	}

	private ElementType<?> openType(Applied declared) {
		OpenType<?> open = this.openTypes.get(declared);
		if (open == null) {
			open = new OpenType<>(declared.type(), declared.arguments(), this);
			this.openTypes.put(declared, open);
			try {
				foresee(declared, declared.type());
			}
			catch (IllegalArgumentException ex) {
				this.openTypes.remove(declared);
				throw ex;
			}
		}
		return open;
	}

	/** Derives the classes that are known to come, so that a refusal comes at once. */
	private void foresee(Applied declared, Class<?> type) {
		if (DataClasses.isConcrete(type)) {
			variant(declared.type(), declared.arguments(), type);
		}
		else if (!DataClasses.isOfJdk(type) && !type.isInterface()) {
			DataClasses.checkPlain(type);
		}
		if (type.isSealed() && !type.isEnum() && !DataClasses.isOfJdk(type)) {
			Arrays.stream(type.getPermittedSubclasses()).forEach((permitted) -> foresee(declared, permitted));
		}
	}

	/** Derives how an open type stores the values of exactly one class. */
	synchronized ElementType<?> variant(Class<?> declared, List<ElementType<?>> arguments, Class<?> actual) {
		DataClasses.checkNotProxy(actual);
		Class<?> type = publicFace(actual);
		ElementType<?> known = known(type)
			.or(() -> this.given.stream()
				.filter((each) -> each.javaType().isAssignableFrom(type) && declared.isAssignableFrom(each.javaType()))
				.findFirst())
			.orElseGet(() -> JdkDates.of(type));
		if (known != null) {
			return known;
		}
		if (CollectionForm.isPlain(type) && declared.isAssignableFrom(ArrayList.class)) {
			return derive(Map.class.isAssignableFrom(type) ? Map.class : Collection.class, Map.of(), true);
		}
		if (type.isArray() || type == Optional.class || factoryOf(type, 0) != null) {
			return derive(type, Map.of(), true);
		}
		return layout(new Applied(type, (type == declared) ? arguments : List.of()));
	}

	/** Some values are of a subclass that nobody can declare. */
	private static Class<?> publicFace(Class<?> type) {
		if (Enum.class.isAssignableFrom(type)) {
			return type.isEnum() ? type : type.getSuperclass();
		}
		return (ZoneId.class.isAssignableFrom(type) && type != ZoneOffset.class) ? ZoneId.class
				: Charset.class.isAssignableFrom(type) ? Charset.class : type;
	}

	private ElementType<?> layout(Applied applied) {
		ElementType<?> layout = this.layouts.get(applied);
		if (layout == null) {
			Class<?> type = applied.type();
			DataClasses.checkPlain(type);
			if (Collections.frequency(this.unfinished, type) > MAX_GENERIC_DEPTH) {
				throw new IllegalArgumentException(type.getSimpleName() + " contains itself, with ever new arguments");
			}
			this.unfinished.push(type);
			try {
				Map<Type, ElementType<?>> variables = variablesOf(applied);
				layout = RecordType.ofFields(type,
						DataClasses.fieldsOf(type)
							.stream()
							.<ElementType<?>>map((field) -> derive(type, field, variables))
							.toList());
			}
			finally {
				this.unfinished.pop();
			}
			this.layouts.put(applied, layout);
		}
		return layout;
	}

	/** Resolves the type parameters of a class, and then those of its superclasses. */
	private Map<Type, ElementType<?>> variablesOf(Applied applied) {
		Map<Type, ElementType<?>> variables = new HashMap<>();
		for (int i = 0; i < applied.arguments().size(); i++) {
			variables.put(applied.type().getTypeParameters()[i], applied.arguments().get(i));
		}
		for (Class<?> type : DataClasses.lineOf(applied.type()).reversed()) {
			if (type.getGenericSuperclass() instanceof ParameterizedType parent) {
				Type[] arguments = parent.getActualTypeArguments();
				for (int i = 0; i < arguments.length; i++) {
					variables.put(type.getSuperclass().getTypeParameters()[i], derive(arguments[i], variables, true));
				}
			}
		}
		return variables;
	}

	private ElementType<?> derive(Class<?> owner, Field field, Map<Type, ElementType<?>> variables) {
		try {
			// An array of a type variable is often an Object[] in fact.
			Type declared = (field.getGenericType() instanceof GenericArrayType array
					&& !(array.getGenericComponentType() instanceof ParameterizedType)) ? field.getType()
							: field.getGenericType();
			ElementType<?> type = derive(declared, variables, !owner.isRecord());
			// A wildcard may say less than the bound of its variable does.
			return (field.getType().isPrimitive() || field.getType().isAssignableFrom(type.javaType())) ? type
					: derive(field.getType(), variables, !owner.isRecord());
		}
		catch (IllegalArgumentException ex) {
			throw new IllegalArgumentException(
					"Cannot store " + owner.getSimpleName() + "." + field.getName() + ": " + ex.getMessage(), ex);
		}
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

	private static ElementType<?> invoke(Method factory, List<ElementType<?>> arguments) {
		try {
			return (ElementType<?>) factory.invoke(null, arguments.toArray());
		}
		catch (InvocationTargetException ex) {
			throw new IllegalArgumentException(ex.getTargetException().getMessage(), ex);
		}
		catch (IllegalAccessException ex) {
			throw new IllegalArgumentException("Cannot call " + factory, ex);
		}
	}

	/** A class, with the types of its arguments if they are known. */
	private record Applied(Class<?> type, List<ElementType<?>> arguments) {
	}

}
