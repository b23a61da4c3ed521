package dev.requestarena.allocator.internal.derive;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/** What reflection tells of a class: whether it is plain data, and what that data is. */
public final class DataClasses {

	/** The JDK's types that say only that some value is there. */
	private static final Set<Class<?>> OPEN = Set.of(Object.class, Number.class, Comparable.class, CharSequence.class,
			Serializable.class, Enum.class, Record.class, Temporal.class, TemporalAccessor.class, TemporalAmount.class);

	/** The names that Hibernate, Spring, Byte Buddy and Javassist give to subclasses. */
	private static final Pattern PROXY = Pattern
		.compile("\\$(HibernateProxy|HibernateBasicProxy|ByteBuddy|MockitoMock)|CGLIB\\$\\$|_\\$\\$_j");

	private static final String REMEDY = ". Leave it out, or make a type for it or its holder with ElementTypes.mapped, "
			+ "and pass that to ElementTypes.of or ElementTypes.ofRecord";

	private DataClasses() {
	}

	public static boolean isOfJdk(Class<?> type) {
		return type.getClassLoader() == null || ClassLoader.getPlatformClassLoader().equals(type.getClassLoader());
	}

	static boolean isConcrete(Class<?> type) {
		return !Modifier.isAbstract(type.getModifiers()) && type != Object.class;
	}

	/**
	 * Tells whether a type's values need an {@link OpenType}.
	 * @param opaque the classes that are not stored field by field
	 */
	static boolean isOpen(Class<?> type, Predicate<Class<?>> opaque) {
		if (isOfJdk(type)) {
			return OPEN.contains(type) || Date.class.isAssignableFrom(type);
		}
		return !Modifier.isFinal(type.getModifiers()) || constantFields(type).findAny().isPresent()
				|| reaches(type, type, opaque, new HashSet<>());
	}

	private static boolean reaches(Class<?> from, Class<?> target, Predicate<Class<?>> opaque, Set<Class<?>> seen) {
		return Stream
			.concat(fieldsOf(from).stream().map(Field::getGenericType),
					lineOf(from).stream().map(Class::getGenericSuperclass).filter(ParameterizedType.class::isInstance))
			.flatMap(DataClasses::classesIn)
			.anyMatch((next) -> next == target || (Modifier.isFinal(next.getModifiers()) && !isOfJdk(next)
					&& seen.add(next) && !opaque.test(next) && reaches(next, target, opaque, seen)));
	}

	private static Stream<Class<?>> classesIn(Type type) {
		return switch (type) {
			case Class<?> plain -> plain.isArray() ? classesIn(plain.componentType()) : Stream.of(plain);
			case ParameterizedType generic -> Stream.concat(classesIn(generic.getRawType()),
					Arrays.stream(generic.getActualTypeArguments()).flatMap(DataClasses::classesIn));
			case GenericArrayType array -> classesIn(array.getGenericComponentType());
			case WildcardType wildcard -> classesIn(wildcard.getUpperBounds()[0]);
			default -> Stream.of(erasure(type));
		};
	}

	static Class<?> erasure(Type type) {
		return switch (type) {
			case Class<?> plain -> plain;
			case ParameterizedType generic -> erasure(generic.getRawType());
			case GenericArrayType array -> erasure(array.getGenericComponentType()).arrayType();
			case WildcardType wildcard -> erasure(wildcard.getUpperBounds()[0]);
			case TypeVariable<?> variable -> erasure(variable.getBounds()[0]);
			default -> throw unsupported(type, "reflection does not know it");
		};
	}

	/** Returns a class and its superclasses, the topmost first. */
	static List<Class<?>> lineOf(Class<?> type) {
		return Stream.<Class<?>>iterate(type, (each) -> each != null, Class::getSuperclass).toList().reversed();
	}

	/** Returns all that an instance has: a record's in the order of its components. */
	static List<Field> fieldsOf(Class<?> type) {
		List<Field> fields = lineOf(type).stream()
			.flatMap((each) -> Arrays.stream(each.getDeclaredFields()))
			.filter((field) -> !Modifier.isStatic(field.getModifiers()))
			.toList();
		return !type.isRecord() ? fields : Arrays.stream(type.getRecordComponents())
			.flatMap((component) -> fields.stream().filter((field) -> field.getName().equals(component.getName())))
			.toList();
	}

	private static Stream<Field> constantFields(Class<?> type) {
		return lineOf(type).stream()
			.flatMap((each) -> Arrays.stream(each.getDeclaredFields()))
			.filter((field) -> !type.isRecord() && field.getType().isAssignableFrom(type) && !isOfJdk(field.getType())
					&& Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers())
					&& field.trySetAccessible());
	}

	/** Returns the instances that a class keeps of itself, as a Kotlin object does. */
	static List<@Nullable Object> constantsOf(Class<?> type) {
		List<@Nullable Object> constants = new ArrayList<>();
		for (Field field : constantFields(type).toList()) {
			try {
				constants.add(field.get(null));
			}
			catch (IllegalAccessException ex) {
				throw new IllegalStateException(ex);
			}
		}
		return constants;
	}

	static void checkNotProxy(Class<?> type) {
		if (Proxy.isProxyClass(type) || PROXY.matcher(type.getName()).find()) {
			throw new IllegalArgumentException(type.getName() + " is a proxy, whose fields are not its data. "
					+ "Store the object behind it: for an entity, fetch the association with the query, "
					+ "call Hibernate.unproxy, or select a projection");
		}
	}

	/** Refuses a class whose fields are not all that there is to it. */
	static void checkPlain(Class<?> type) {
		checkNotProxy(type);
		if (type == Object.class) {
			throw unsupported(type, "a bare Object is a lock or a marker, and its copy would be neither");
		}
		if (isOfJdk(type) || (AutoCloseable.class.isAssignableFrom(type) && !type.isRecord())) {
			throw unsupported(type, "it is not known to be plain data, and a stream, thread or lock cannot be copied");
		}
		if (type.isHidden() && !type.isRecord()) {
			throw unsupported(type, "a lambda is code, not data");
		}
		for (Field field : fieldsOf(type)) {
			if (isOfJdk(field.getDeclaringClass())) {
				throw unsupported(type,
						"it extends " + field.getDeclaringClass().getName() + ", which is not plain data");
			}
			if (field.isSynthetic() && field.getName().startsWith("this$")) {
				throw unsupported(type,
						"it is an inner class, and holds the object around it unless it is made static");
			}
		}
	}

	private static IllegalArgumentException unsupported(Type type, String reason) {
		return new IllegalArgumentException(type.getTypeName() + " has no element type: " + reason + REMEDY);
	}

}
