package dev.requestarena.allocator;

import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Function;

import dev.requestarena.allocator.IntegralType.Kind;
import dev.requestarena.allocator.internal.derive.Derivation;
import dev.requestarena.allocator.internal.derive.MappedType;
import dev.requestarena.allocator.internal.derive.RecordType;

/** The ready-made element types. Any thread may use them, for ever. */
public final class ElementTypes {

	/** One byte, 0 or 1. */
	public static final IntegralType<Boolean> BOOLEAN = new IntegralType<>(Boolean.class, Kind.BOOLEAN, 1, 0, 1);

	/** One byte. */
	public static final IntegralType<Byte> BYTE = new IntegralType<>(Byte.class, Kind.BYTE, Byte.BYTES, Byte.MIN_VALUE,
			Byte.MAX_VALUE);

	/** Two bytes. */
	public static final IntegralType<Short> SHORT = new IntegralType<>(Short.class, Kind.SHORT, Short.BYTES,
			Short.MIN_VALUE, Short.MAX_VALUE);

	/** Two bytes, without a sign. */
	public static final IntegralType<Character> CHAR = new IntegralType<>(Character.class, Kind.CHAR, Character.BYTES,
			Character.MIN_VALUE, Character.MAX_VALUE);

	/** Four bytes. */
	public static final IntegralType<Integer> INT = new IntegralType<>(Integer.class, Kind.INT, Integer.BYTES,
			Integer.MIN_VALUE, Integer.MAX_VALUE);

	/** Eight bytes. */
	public static final IntegralType<Long> LONG = new IntegralType<>(Long.class, Kind.LONG, Long.BYTES, Long.MIN_VALUE,
			Long.MAX_VALUE);

	/** Four bytes. */
	public static final FloatingType<Float> FLOAT = new FloatingType<>(Float.class, Float.BYTES);

	/** Eight bytes. */
	public static final FloatingType<Double> DOUBLE = new FloatingType<>(Double.class, Double.BYTES);

	/**
	 * UTF-8 text, in the order of {@link String#compareTo}. A string with an unpaired
	 * surrogate has no such form, and is refused with {@link IllegalArgumentException}.
	 */
	public static final BinaryType<String> STRING = new StringType();

	/** Any bytes, in unsigned order. */
	public static final BinaryType<ByteString> BYTE_STRING = new BytesType<>(ByteString.class, ByteString::new,
			(value) -> value.bytes);

	/**
	 * Any bytes, read as a new array. Containers find an array by its contents, but
	 * Java's own {@code equals} does not, so prefer {@link #BYTE_STRING} for keys.
	 */
	public static final BinaryType<byte[]> BYTE_ARRAY = new BytesType<>(byte[].class, Function.identity(),
			Function.identity());

	private static final ClassValue<ElementType<?>> ENUMS = new ClassValue<>() {
		@Override
		protected ElementType<?> computeValue(Class<?> type) {
			return IntegralType.ofEnum(type);
		}
	};

	private ElementTypes() {
	}

	/**
	 * Derives the element type of a class, once. These have one:
	 * <ul>
	 * <li>the classes of this class's constants, primitives and enums;
	 * <li>{@code BigDecimal} with its scale, {@code BigInteger}, {@code UUID}, the values
	 * of {@code java.time}, {@code Date} and its SQL subclasses, {@code URI},
	 * {@code URL}, {@code Locale}, {@code Currency}, {@code Charset}, and Jackson's
	 * {@code JsonNode};
	 * <li>arrays, which containers compare by their contents;
	 * <li>{@code Optional}, {@code List}, {@code Set}, {@code Collection} and
	 * {@code Map}, which outside a class are read as copies that cannot be changed,
	 * unless their elements can;
	 * <li>any other class but a record that has a static method {@code elementType}, with
	 * one {@code ElementType} parameter for each type argument, as all containers do;
	 * <li>records and classes of all these, in which any reference may be {@code null};
	 * <li>{@code Object}, interfaces and classes with subclasses, for which each value's
	 * own class is stored.
	 * </ul>
	 * A record's fields are stored, and reading calls its canonical constructor. A value
	 * that this would change or reject is refused when it is added. A class's fields are
	 * all stored, inherited and transient ones too, and reading sets each after calling a
	 * constructor. Values are equal when their fields are, unless they declare an
	 * {@code equals} of their own.
	 * <p>
	 * <b>An element is a copy.</b> A change to it reaches a sequence or a map only while
	 * it is the one that was handed out last: see {@code PmrContainer}. Adding a cycle, a
	 * proxy, a stream, thread or lock, or a value more than 200 objects deep throws
	 * {@link IllegalArgumentException} with the path to it.
	 * @throws IllegalArgumentException if it has none; the message names the component
	 */
	@SuppressWarnings("unchecked")
	public static <T> ElementType<T> of(Class<T> type) {
		return (ElementType<T>) (type.isEnum() ? ENUMS.get(type) : Derivation.of(type));
	}

	/**
	 * Derives an element type, using the given ones, such as {@link #mapped} ones,
	 * wherever their classes occur within it. It is slow, so keep the result.
	 * @throws IllegalArgumentException if it has none; the message names the component
	 */
	@SuppressWarnings("unchecked")
	public static <T> ElementType<T> of(Class<T> type, ElementType<?>... given) {
		return (ElementType<T>) ofGeneric(type, given);
	}

	/**
	 * Does what {@link #of(Class, ElementType...)} does, for a type that reflection has
	 * found: a class, or one with its type arguments.
	 * @throws IllegalArgumentException if it has none; the message names the component
	 */
	public static ElementType<?> ofGeneric(Type type, ElementType<?>... given) {
		return Derivation.of(type, List.of(given));
	}

	/**
	 * Stores any class as another element type:
	 * {@code mapped(Path.class, STRING, Path::toString, Path::of)}. Values are equal and
	 * hash as the class says or, if it has no {@code equals}, as their stored forms do.
	 * The functions are trusted: what they drop is lost. A change to an element that was
	 * read is not written back.
	 * @param stored how that form is stored
	 * @param to makes the stored form of a value
	 * @param from makes the value again
	 */
	public static <T, S> ElementType<T> mapped(Class<T> type, ElementType<S> stored,
			Function<? super T, ? extends S> to, Function<? super S, ? extends T> from) {
		return MappedType.of(type, stored, to, from);
	}

	/**
	 * Makes the element type of a record from those of its components, in order: for a
	 * generic record, or one with a component that {@link #of} cannot derive. It is slow,
	 * so keep the result.
	 * @throws IllegalArgumentException if they do not fit the record
	 */
	public static <R extends Record> ElementType<R> ofRecord(Class<? super R> type, ElementType<?>... components) {
		return RecordType.of(type, List.of(components));
	}

	/** Makes the element type of a pair. It is slow, so keep the result. */
	public static <A, B> ElementType<Pair<A, B>> pair(ElementType<A> first, ElementType<B> second) {
		return ofRecord(Pair.class, first, second);
	}

}
