package dev.requestarena.json.internal.estimate;

import java.io.Writer;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

import dev.requestarena.allocator.internal.text.SeededHash;

/**
 * One pass over a body's tokens, which adds up the objects that they will become. It
 * keeps no string.
 */
final class Tally {

	private static final long NODE = ObjectSizes.withReferences(1);

	private static final long CONTAINER_NODE = ObjectSizes.withReferences(2);

	private static final long INT = ObjectSizes.shallow(Integer.class);

	private static final long LONG = ObjectSizes.shallow(Long.class);

	private static final long DECIMAL = ObjectSizes.shallow(BigDecimal.class);

	private static final long BIG_INTEGER = ObjectSizes.shallow(BigInteger.class);

	/** The objects through which a container or a document reaches its memory. */
	private static final long OFF_HEAP_HANDLE = 600;

	private static final int RECENT_NAMES = 1024;

	long retained;

	/** The length of the longest string, which the parser holds several times over. */
	long longestString;

	/** What the parser's table of names takes. */
	long nameBytes;

	private final JsonParser parser;

	private final CountedBody body;

	private final boolean exactFractions;

	final TextMeasure text = new TextMeasure();

	/** Hashes of names. The parser gives one string for all occurrences of a name. */
	private final long[] recentNames = new long[RECENT_NAMES];

	private final long seed = SeededHash.newSeed();

	Tally(JsonParser parser, CountedBody body, boolean exactFractions) {
		this.body = body;
		this.parser = parser;
		this.exactFractions = exactFractions;
	}

	/** Counts the value that starts at the current token. */
	void value(Shape shape) {
		JsonToken token = this.parser.currentToken();
		if (token == null || token == JsonToken.VALUE_NULL) {
			return;
		}
		if (shape instanceof Shape.OffHeap) {
			this.retained += OFF_HEAP_HANDLE;
			this.body.leaveOut(() -> skip(token));
			return;
		}
		if (shape instanceof Shape.Wrapped wrapped) {
			this.retained += wrapped.bytes();
			value(wrapped.content());
			return;
		}
		switch (token) {
			case START_OBJECT -> object(shape);
			case START_ARRAY -> array(shape);
			case VALUE_STRING -> string(shape);
			case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(shape, token == JsonToken.VALUE_NUMBER_INT);
			default -> this.retained += (shape instanceof Shape.Bean bean) ? bean.bytes : 0;
		}
	}

	private void skip(JsonToken token) {
		if (token == JsonToken.VALUE_STRING) {
			this.parser.readString(Writer.nullWriter());
		}
		else {
			this.parser.skipChildren();
		}
	}

	private static Shape untyped(Shape shape) {
		return (shape instanceof Shape.Untyped || shape instanceof Shape.Fixed) ? shape : Shape.Untyped.PLAIN;
	}

	private void object(Shape shape) {
		if (shape instanceof Shape.Bean bean) {
			bean(bean);
			return;
		}
		Shape content = (shape instanceof Shape.Entries entries) ? entries.content() : untyped(shape);
		boolean ignored = shape instanceof Shape.Fixed;
		long count = 0;
		for (String name = this.parser.nextName(); name != null; name = this.parser.nextName()) {
			long key = newName(name);
			this.retained += ignored ? 0 : CollectionSizes.ENTRY
					+ ((shape instanceof Shape.Entries entries && !entries.textKeys()) ? LONG : key);
			this.parser.nextToken();
			value(ignored ? Shape.NOTHING : content);
			count++;
		}
		// The entries were counted as they came, in case the body breaks off.
		this.retained += switch (shape) {
			case Shape.Fixed fixed -> fixed.bytes();
			case Shape.Entries entries -> CollectionSizes.map(entries.type(), count) - count * CollectionSizes.ENTRY;
			case Shape.Untyped.NODES ->
				CONTAINER_NODE + CollectionSizes.map(Map.class, count) - count * CollectionSizes.ENTRY;
			default -> CollectionSizes.untypedMap(count) - count * CollectionSizes.ENTRY;
		};
	}

	private void bean(Shape.Bean bean) {
		this.retained += bean.bytes;
		long others = 0;
		for (String name = this.parser.nextName(); name != null; name = this.parser.nextName()) {
			Shape property = bean.properties.get(name);
			boolean object = this.parser.nextToken() == JsonToken.START_OBJECT;
			if (property == null) {
				long key = newName(name);
				this.retained += bean.keepsOthers ? CollectionSizes.ENTRY + key : 0;
				others += bean.keepsOthers ? 1 : 0;
				property = bean.keepsOthers ? Shape.Untyped.PLAIN : (bean.hasSubtypes && object) ? bean : Shape.NOTHING;
			}
			value(property);
		}
		this.retained += (others > 0) ? CollectionSizes.map(Map.class, others) - others * CollectionSizes.ENTRY : 0;
	}

	/**
	 * Returns the size of a name's string, or 0 if that is known to have been counted.
	 */
	private long newName(String name) {
		long hash = SeededHash.ofText(name, this.seed);
		int slot = (int) hash & (RECENT_NAMES - 1);
		if (this.recentNames[slot] == hash || this.recentNames[slot ^ 1] == hash) {
			return 0;
		}
		this.recentNames[slot ^ 1] = this.recentNames[slot];
		this.recentNames[slot] = hash;
		this.nameBytes += name.length();
		return ObjectSizes.string(name.length(), name.chars().allMatch((c) -> c <= 0xFF));
	}

	private void array(Shape shape) {
		Shape content = (shape instanceof Shape.Elements elements) ? elements.content()
				: (shape instanceof Shape.Fixed) ? Shape.NOTHING : untyped(shape);
		int width = (shape instanceof Shape.Fixed) ? 0
				: (shape instanceof Shape.Elements elements && elements.width() > 0) ? elements.width()
						: ObjectSizes.REFERENCE;
		long count = 0;
		for (JsonToken token = this.parser.nextToken(); token != null
				&& token != JsonToken.END_ARRAY; token = this.parser.nextToken()) {
			this.retained += width;
			value(content);
			count++;
		}
		this.retained += sizeOf(shape, count) - count * width;
	}

	private static long sizeOf(Shape shape, long count) {
		return switch (shape) {
			case Shape.Fixed fixed -> fixed.bytes();
			case Shape.Elements array when array.width() > 0 -> ObjectSizes.array(count, array.width());
			case Shape.Elements elements -> CollectionSizes.collection(elements.type(), count);
			case Shape.Untyped.NODES -> CONTAINER_NODE + CollectionSizes.list(count, 10);
			case Shape.Bean bean -> bean.bytes + CollectionSizes.list(count, 10);
			// For Object, Jackson gives even an empty list a little room.
			default -> (count == 0) ? CollectionSizes.list(1, 2) : CollectionSizes.list(count, 10);
		};
	}

	private void string(Shape shape) {
		this.text.seen = 0;
		long length = this.parser.readString(this.text);
		this.text.unfinished = 0;
		long string = ObjectSizes.string(length, this.text.seen <= 0xFF);
		this.longestString = Shape.NOTHING.equals(shape) ? Math.max(this.longestString, length / 2)
				: Math.max(this.longestString, string);
		this.retained += switch (shape) {
			case Shape.Fixed fixed -> fixed.bytes();
			case Shape.Boxed boxed -> boxed.bytes();
			case Shape.Text kept -> kept.bytes() + string;
			case Shape.Digits digits -> sizeOf(digits, length);
			case Shape.Elements bytes when bytes.type() == byte[].class -> ObjectSizes.array(length * 3 / 4, 1);
			case Shape.Elements elements ->
				sizeOf(elements, 1) + ((elements.type() == char[].class) ? 2 * length : string);
			case Shape.Bean bean -> bean.bytes + string;
			case Shape.Untyped.NODES -> (length > 0) ? NODE + string : 0;
			default -> string;
		};
	}

	private void number(Shape shape, boolean whole) {
		int length = this.parser.getStringLength();
		boolean small = whole && length <= 9;
		int number = small ? this.parser.getIntValue() : Integer.MAX_VALUE;
		boolean shared = number >= Byte.MIN_VALUE && number <= Byte.MAX_VALUE;
		long untyped = small ? INT : (whole ? length <= 18 : !this.exactFractions) ? LONG
				: NODE + sizeOf(new Shape.Digits(!whole), length);
		this.retained += switch (shape) {
			case Shape.Fixed fixed -> fixed.bytes();
			case Shape.Boxed boxed -> shared ? 0 : boxed.bytes();
			case Shape.Text kept -> kept.bytes() + ObjectSizes.string(length, true);
			case Shape.Digits digits -> (number >= 0 && number <= 10) ? 0 : sizeOf(digits, length);
			case Shape.Bean bean -> bean.bytes;
			case Shape.Elements elements -> sizeOf(elements, 1) + untyped;
			case Shape.Untyped.NODES -> (number >= -1 && number <= 10) ? 0 : untyped;
			default -> shared ? 0 : untyped;
		};
	}

	private static long sizeOf(Shape.Digits shape, long digits) {
		long whole = BIG_INTEGER + ObjectSizes.array(digits / 9 + 1, Integer.BYTES);
		return shape.decimal() ? DECIMAL + ((digits > 18) ? whole : 0) : whole;
	}

	/** Notes the bits that are set in any {@code char}. */
	static final class TextMeasure extends Writer {

		int seen;

		/** The length so far of a string that has not ended. */
		long unfinished;

		@Override
		public void write(char[] chars, int from, int count) {
			int bits = 0;
			for (int i = from; i < from + count; i++) {
				bits |= chars[i];
			}
			this.seen |= bits;
			this.unfinished += count;
		}

		@Override
		public void flush() {
		}

		@Override
		public void close() {
		}

	}

}
