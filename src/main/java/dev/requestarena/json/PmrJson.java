package dev.requestarena.json;

import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.StreamReadCapability;
import tools.jackson.core.StreamWriteConstraints;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.exc.JsonNodeException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.node.JsonNodeType;
import tools.jackson.databind.node.MissingNode;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.json.internal.document.ChildrenView;
import dev.requestarena.json.internal.document.Document;
import dev.requestarena.json.internal.document.DocumentPrinter;
import dev.requestarena.json.internal.document.DocumentWriter;
import dev.requestarena.json.internal.document.Repeats;
import dev.requestarena.json.internal.document.Scalars;
import dev.requestarena.json.internal.element.StoredDocument;

/**
 * A read-only JSON document in an allocator's memory, or one value within it. The
 * document has no object for each value; an instance of this class is made when one is
 * asked for. Methods are named, and convert and fail, as those of Jackson's
 * {@link JsonNode} are and do. Numbers keep their digits. Of members with one name, the
 * last counts; in a format where names repeat, such as XML, they become an array.
 * <p>
 * Any thread may read it that may use its memory. It lives until its root is closed or
 * that memory is released, and then throws {@link IllegalStateException}.
 */
public final class PmrJson extends JacksonSerializable.Base implements Iterable<PmrJson>, AutoCloseable {

	private final Document document;

	private final Supplier<? extends ObjectMapper> mapper;

	private final int value;

	PmrJson(Document document, Supplier<? extends ObjectMapper> mapper, int value) {
		this.document = document;
		this.mapper = mapper;
		this.value = value;
	}

	/** Parses text into the default resource. */
	public static PmrJson parse(String json) {
		return parse(json, PolymorphicAllocator.of());
	}

	/**
	 * Parses text.
	 * @throws JacksonException if it is not one JSON value
	 */
	public static PmrJson parse(String json, Allocator<Byte> allocator) {
		return parse(Plain.MAPPER.createParser(json), Plain.MAPPER, allocator);
	}

	/** Parses a stream into the default resource. */
	public static PmrJson parse(InputStream json) {
		return parse(json, PolymorphicAllocator.of());
	}

	/**
	 * Parses a stream of UTF-8, UTF-16 or UTF-32, and closes it.
	 * @throws JacksonException if it cannot be read, or is not one JSON value
	 */
	public static PmrJson parse(InputStream json, Allocator<Byte> allocator) {
		return parse(json, Plain.MAPPER, allocator);
	}

	/**
	 * Parses a stream with a mapper's features and limits. {@link #to} then uses that
	 * mapper.
	 */
	public static PmrJson parse(InputStream json, ObjectMapper mapper, Allocator<Byte> allocator) {
		return parse(mapper.createParser(json), mapper, allocator);
	}

	/**
	 * Returns the element type of documents, for storing one in a container or in an
	 * element's field. It is read as a copy on the heap, which needs no closing.
	 */
	public static ElementType<PmrJson> elementType() {
		return ElementTypes.mapped(PmrJson.class, ElementTypes.of(StoredDocument.class),
				(json) -> StoredDocument.of(json.isMissingNode() ? "" : json.toString(), json.mapper.get()),
				(stored) -> new PmrJson(stored.document(), stored::mapper,
						stored.text().isEmpty() ? Document.NONE : 0));
	}

	private static PmrJson parse(JsonParser parser, ObjectMapper mapper, Allocator<Byte> allocator) {
		Document document = null;
		try (parser) {
			parser.nextToken();
			Repeats repeats = Repeats.of(mapper.isEnabled(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY),
					parser.streamReadCapabilities().isEnabled(StreamReadCapability.DUPLICATE_PROPERTIES));
			document = DocumentWriter.read(parser, repeats, allocator);
			if (parser.nextToken() != null) {
				throw new StreamReadException(parser, "There is more after the end of the JSON value");
			}
			return new PmrJson(document, () -> mapper, 0);
		}
		catch (RuntimeException | Error ex) {
			if (document != null) {
				document.store().release();
			}
			throw ex;
		}
	}

	/** Returns what kind of value this is. */
	public JsonNodeType getNodeType() {
		this.document.store().checkAlive();
		return (this.value != Document.NONE) ? this.document.typeOf(this.value) : JsonNodeType.MISSING;
	}

	/** Tells whether this is an object. */
	public boolean isObject() {
		return getNodeType() == JsonNodeType.OBJECT;
	}

	/** Tells whether this is an array. */
	public boolean isArray() {
		return getNodeType() == JsonNodeType.ARRAY;
	}

	/** Tells whether this is a string. */
	public boolean isString() {
		return getNodeType() == JsonNodeType.STRING;
	}

	/** Tells whether this is a number. */
	public boolean isNumber() {
		return getNodeType() == JsonNodeType.NUMBER;
	}

	/** Tells whether this is true or false. */
	public boolean isBoolean() {
		return getNodeType() == JsonNodeType.BOOLEAN;
	}

	/** Tells whether this is JSON's null. */
	public boolean isNull() {
		return getNodeType() == JsonNodeType.NULL;
	}

	/** Tells whether this is what {@link #path} returns for nothing. */
	public boolean isMissingNode() {
		return getNodeType() == JsonNodeType.MISSING;
	}

	/** Tells whether this is an array or an object. */
	public boolean isContainer() {
		return isArray() || isObject();
	}

	/** Tells whether this is a number with no point and no exponent. */
	public boolean isIntegralNumber() {
		return isNumber() && Scalars.isIntegral(asString());
	}

	/** Tells whether this is a number with a point or an exponent. */
	public boolean isFloatingPointNumber() {
		return isNumber() && !isIntegralNumber();
	}

	/** Tells whether this is an integral number that fits an {@code int}. */
	public boolean isInt() {
		return isIntegralNumber() && scalar().isInt();
	}

	/**
	 * Tells whether this is an integral number that needs a {@code long}, and fits one.
	 */
	public boolean isLong() {
		return isIntegralNumber() && scalar().isLong();
	}

	/** Tells whether this is an integral number that is too large for a {@code long}. */
	public boolean isBigInteger() {
		return isIntegralNumber() && scalar().isBigInteger();
	}

	/**
	 * Tells whether this is a number that the mapper's trees hold as a {@code double}.
	 */
	public boolean isDouble() {
		return isFloatingPointNumber() && !isBigDecimal();
	}

	/** Tells whether this is a number that the mapper's trees hold as a decimal. */
	public boolean isBigDecimal() {
		return isFloatingPointNumber() && scalar().isBigDecimal()
				&& this.mapper.get().isEnabled(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
	}

	/** Tells whether {@link #intValue()} would succeed. */
	public boolean canConvertToInt() {
		return isNumber() && scalar().canConvertToInt();
	}

	/** Tells whether {@link #longValue()} would succeed. */
	public boolean canConvertToLong() {
		return isNumber() && scalar().canConvertToLong();
	}

	/** Tells whether this is a string, a number, a boolean or null. */
	public boolean isValueNode() {
		return !isContainer() && !isMissingNode();
	}

	/** Counts an array's elements or an object's members. Anything else has none. */
	public int size() {
		return isContainer() ? this.document.sizeOf(this.value) : 0;
	}

	/** Tells whether {@link #size()} is zero. */
	public boolean isEmpty() {
		return size() == 0;
	}

	/**
	 * Tells {@code NON_EMPTY} whether this is an array or an object with nothing in it.
	 */
	@Override
	public boolean isEmpty(SerializationContext context) {
		return isContainer() && isEmpty();
	}

	/** Returns an array's element in constant time, or {@code null} if there is none. */
	public @Nullable PmrJson get(int index) {
		return path(index).orNull();
	}

	/** Returns an object's member in constant time, or {@code null} if there is none. */
	public @Nullable PmrJson get(String name) {
		return path(name).orNull();
	}

	/**
	 * Does what {@link #get(int)} does, with a missing value in place of {@code null}.
	 */
	public PmrJson path(int index) {
		return node(isArray() ? this.document.elementOf(this.value, index) : Document.NONE);
	}

	/**
	 * Does what {@link #get(String)} does, with a missing value in place of {@code null}.
	 */
	public PmrJson path(String name) {
		return node(isObject() ? this.document.valueOf(this.value, name) : Document.NONE);
	}

	/** Tells whether this is an object with a member of that name, even a null one. */
	public boolean has(String name) {
		return get(name) != null;
	}

	/** Tells whether this is an object with a member of that name which is not null. */
	public boolean hasNonNull(String name) {
		PmrJson member = get(name);
		return member != null && !member.isNull();
	}

	/** Tells whether this is an array with an element there, even a null one. */
	public boolean has(int index) {
		return get(index) != null;
	}

	/** Tells whether this is an array with an element there which is not null. */
	public boolean hasNonNull(int index) {
		return has(index) && !path(index).isNull();
	}

	/** Returns an object's member, if there is one. */
	public Optional<PmrJson> optional(String name) {
		return Optional.ofNullable(get(name));
	}

	/** Returns an array's element, if there is one. */
	public Optional<PmrJson> optional(int index) {
		return Optional.ofNullable(get(index));
	}

	/** Returns an object's member, or throws {@link JsonNodeException}. */
	public PmrJson required(String name) {
		return present(path(name), "No value for property '%s'", name);
	}

	/** Returns an array's element, or throws {@link JsonNodeException}. */
	public PmrJson required(int index) {
		return present(path(index), "No value at index #%s", index);
	}

	/** Follows a JSON Pointer to a value, or throws {@link JsonNodeException}. */
	public PmrJson requiredAt(String pointer) {
		return requiredAt(JsonPointer.compile(pointer));
	}

	/** Follows a JSON Pointer to a value, or throws {@link JsonNodeException}. */
	public PmrJson requiredAt(JsonPointer pointer) {
		return present(at(pointer), "No value at '%s'", pointer);
	}

	private PmrJson present(PmrJson found, String complaint, Object place) {
		if (found.isMissingNode()) {
			throw JsonNodeException.from(scalar(), complaint + " of this %s", place, getNodeType());
		}
		return found;
	}

	/** Returns this value, or throws {@link JsonNodeException} if it is missing. */
	public PmrJson require() {
		scalar().require();
		return this;
	}

	/**
	 * Returns this value, or throws {@link JsonNodeException} if it is missing or null.
	 */
	public PmrJson requireNonNull() {
		scalar().requireNonNull();
		return this;
	}

	/**
	 * Follows a JSON Pointer such as {@code /orders/0/id}, to a value or a missing one.
	 */
	public PmrJson at(String pointer) {
		return at(JsonPointer.compile(pointer));
	}

	/** Follows a JSON Pointer, to a value or a missing one. */
	public PmrJson at(JsonPointer pointer) {
		PmrJson found = this;
		for (JsonPointer rest = pointer; !rest.matches(); rest = rest.tail()) {
			found = found.isArray() ? found.path(rest.getMatchingIndex()) : found.path(rest.getMatchingProperty());
		}
		return found;
	}

	private PmrJson node(int position) {
		return new PmrJson(this.document, this.mapper, position);
	}

	private @Nullable PmrJson orNull() {
		return (this.value != Document.NONE) ? this : null;
	}

	/** Returns a view of an object's members, in the order of the document. */
	public Set<Map.Entry<String, PmrJson>> properties() {
		return children(isObject(),
				(member) -> Map.entry(this.document.nameOf(member), node(this.document.valueAfter(member))));
	}

	/** Streams {@link #properties()}. */
	public Stream<Map.Entry<String, PmrJson>> propertyStream() {
		return properties().stream();
	}

	/** Gives each of an object's members to an action. */
	public void forEachEntry(BiConsumer<? super String, ? super PmrJson> action) {
		properties().forEach((member) -> action.accept(member.getKey(), member.getValue()));
	}

	/** Returns a view of an object's names, in the order of the document. */
	public Collection<String> propertyNames() {
		return children(isObject(), this.document::nameOf);
	}

	/** Returns a view of an array's elements, or of the values of an object's members. */
	public Collection<PmrJson> values() {
		boolean members = isObject();
		return Collections.unmodifiableCollection(
				children(isContainer(), (child) -> node(members ? this.document.valueAfter(child) : child)));
	}

	/** Streams {@link #values()}. */
	public Stream<PmrJson> valueStream() {
		return StreamSupport
			.stream(Spliterators.spliterator(iterator(), size(), Spliterator.ORDERED | Spliterator.NONNULL), false);
	}

	@Override
	public Iterator<PmrJson> iterator() {
		return values().iterator();
	}

	private <T> Set<T> children(boolean any, IntFunction<T> reader) {
		return any ? new ChildrenView<>(this.document, this.value, reader) : Set.of();
	}

	private JsonNode scalar() {
		return isMissingNode() ? MissingNode.getInstance() : Scalars.of(this.document, this.value);
	}

	/** Converts this value to a string. A number is as it was written. */
	public String asString() {
		return (isString() || isNumber()) ? this.document.textOf(this.value) : scalar().asString();
	}

	/**
	 * Does what {@link #asString()} does, or returns a fallback where that cannot be
	 * done.
	 */
	public String asString(String fallback) {
		return isNumber() ? asString() : scalar().asString(fallback);
	}

	/** Converts this value to a {@code double}. */
	public double asDouble() {
		return isNumber() ? doubleValue() : scalar().asDouble();
	}

	/**
	 * Does what {@link #asDouble()} does, or returns a fallback where that cannot be
	 * done.
	 */
	public double asDouble(double fallback) {
		return scalar().asDouble(fallback);
	}

	/** Reads a number as the nearest {@code double}. */
	public double doubleValue() {
		double number = scalar().doubleValue();
		// A decimal has no negative zero.
		return (number == 0 && !isIntegralNumber()) ? Double.parseDouble(asString()) : number;
	}

	/** Converts this value to a boolean. */
	public boolean asBoolean() {
		return scalar().asBoolean();
	}

	/**
	 * Does what {@link #asBoolean()} does, or returns a fallback where that cannot be
	 * done.
	 */
	public boolean asBoolean(boolean fallback) {
		return scalar().asBoolean(fallback);
	}

	/** Converts this value to an {@code int}, dropping any fraction. */
	public int asInt() {
		return scalar().asInt();
	}

	/**
	 * Does what {@link #asInt()} does, or returns a fallback where that cannot be done.
	 */
	public int asInt(int fallback) {
		return scalar().asInt(fallback);
	}

	/** Converts this value to a {@code long}, dropping any fraction. */
	public long asLong() {
		return scalar().asLong();
	}

	/**
	 * Does what {@link #asLong()} does, or returns a fallback where that cannot be done.
	 */
	public long asLong(long fallback) {
		return scalar().asLong(fallback);
	}

	/** Converts this value to a decimal. */
	public BigDecimal asDecimal() {
		return scalar().asDecimal();
	}

	/** Reads a boolean. */
	public boolean booleanValue() {
		return scalar().booleanValue();
	}

	/** Reads a number that is exactly an {@code int}. */
	public int intValue() {
		return scalar().intValue();
	}

	/** Reads a number that is exactly a {@code long}. */
	public long longValue() {
		return scalar().longValue();
	}

	/** Reads a whole number. */
	public BigInteger bigIntegerValue() {
		return scalar().bigIntegerValue();
	}

	/** Reads a number with all its digits, and its scale. */
	public BigDecimal decimalValue() {
		return scalar().decimalValue();
	}

	/** Reads a number, as the class that {@link #isInt()} and its like name. */
	public Number numberValue() {
		return isDouble() ? Double.valueOf(doubleValue()) : scalar().numberValue();
	}

	/** Reads a string. */
	public @Nullable String stringValue() {
		return scalar().stringValue();
	}

	/**
	 * Binds this value with the mapper that read the document. Its text is on the heap
	 * meanwhile.
	 * @return the object, or {@code null} for JSON's null and for a missing value
	 * @throws JacksonException if the value does not fit the type
	 */
	public <T> @Nullable T to(Class<T> type) {
		return bind(this.mapper.get().readerFor(type));
	}

	/** Does what {@link #to(Class)} does, for a generic type. */
	public <T> @Nullable T to(TypeReference<T> type) {
		return bind(this.mapper.get().readerFor(type));
	}

	@SuppressWarnings("TypeParameterUnusedInFormals")
	private <T> @Nullable T bind(ObjectReader reader) {
		if (isMissingNode()) {
			return null;
		}
		ObjectReader bare = reader.without(DeserializationFeature.UNWRAP_ROOT_VALUE);
		if (bare.parserFactory() instanceof JsonFactory) {
			return bare.readValue(
					Plain.MAPPER.writer().without(JsonWriteFeature.WRITE_NAN_AS_STRINGS).writeValueAsString(this));
		}
		JsonNode tree = Plain.MAPPER.valueToTree(this);
		return bare.readValue(tree);
	}

	@Override
	public void serialize(JsonGenerator out, SerializationContext context) {
		if (isMissingNode()) {
			out.writeNull();
		}
		else {
			DocumentPrinter.print(this.document, this.value, out,
					context.isEnabled(SerializationFeature.WRITE_EMPTY_JSON_ARRAYS));
		}
	}

	@Override
	public void serializeWithType(JsonGenerator out, SerializationContext context, TypeSerializer types) {
		serialize(out, context);
	}

	/**
	 * Gives the document's memory back if this is its root, and otherwise does nothing.
	 * One in an arena need not be closed.
	 */
	@Override
	public void close() {
		if (this.value == 0) {
			this.document.store().release();
		}
	}

	/** Compares as JSON, with members in any order and numbers as they were written. */
	@Override
	public boolean equals(@Nullable Object other) {
		if (!(other instanceof PmrJson that) || getNodeType() != that.getNodeType() || size() != that.size()) {
			return false;
		}
		if (isObject()) {
			return properties().stream().allMatch((member) -> member.getValue().equals(that.get(member.getKey())));
		}
		Iterator<PmrJson> theirs = that.iterator();
		return isArray() ? valueStream().allMatch((element) -> element.equals(theirs.next()))
				: asString("").equals(that.asString(""));
	}

	@Override
	public int hashCode() {
		return isContainer() ? valueStream().mapToInt(PmrJson::hashCode).sum() * 31 + size() : asString("").hashCode();
	}

	/**
	 * Copies the value to the heap as JSON. One that has been released says so instead.
	 */
	@Override
	public String toString() {
		if (!this.document.store().isAlive()) {
			return "PmrJson (released)";
		}
		return isMissingNode() ? "" : Plain.MAPPER.writeValueAsString(this);
	}

	/** Copies the value to the heap as indented JSON. */
	public String toPrettyString() {
		return isMissingNode() ? "" : Plain.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(this);
	}

	private static final class Plain {

		/** It writes any depth that another mapper has read. */
		static final JsonMapper MAPPER = JsonMapper
			.builder(JsonFactory.builder()
				.streamWriteConstraints(StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
				.build())
			.addModule(new PmrJsonModule())
			.build();

	}

}
