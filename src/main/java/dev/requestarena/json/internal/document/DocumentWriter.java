package dev.requestarena.json.internal.document;

import java.util.Objects;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.exc.MismatchedInputException;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.json.internal.scan.Lane;

/**
 * Fills a document from a parser's tokens. It does not recurse, so only the parser limits
 * the depth.
 */
public final class DocumentWriter {

	private final Document document;

	private final Tape tape;

	private final TextWriter text;

	private final HeapMeter meter = HeapMeter.ofThisThread();

	private final long mark = this.meter.mark();

	/** The innermost open array or object, or a stand-in for the root's parent. */
	private Level level = new Level(null);

	private final JsonParser parser;

	private final boolean strictDigits;

	private final Repeats repeats;

	/** There from the first repeated name on, if those are gathered. */
	private @Nullable Gathering gathering;

	private final Allocator<Byte> allocator;

	private DocumentWriter(JsonParser parser, Repeats repeats, Allocator<Byte> allocator) {
		this.parser = parser;
		this.strictDigits = Digits.areStrict(parser);
		this.repeats = repeats;
		this.allocator = allocator;
		this.document = new Document(allocator);
		this.tape = this.document.tape;
		this.text = new TextWriter(this.tape, () -> this.meter.rewind(this.mark));
	}

	/**
	 * Reads the value that starts at the parser's current token. Nothing stays allocated
	 * if that fails.
	 */
	public static Document read(JsonParser parser, Repeats repeats, Allocator<Byte> allocator) {
		DocumentWriter writer = new DocumentWriter(parser, repeats, allocator);
		try {
			Document written = writer.write((out) -> out.copy(parser));
			return (writer.gathering == null) ? written
					: new DocumentWriter(parser, Repeats.REPLACED, allocator).write(writer.gathering::copyTo);
		}
		finally {
			if (writer.gathering != null) {
				writer.gathering.close();
				writer.document.store().release();
			}
		}
	}

	private Document write(Consumer<DocumentWriter> source) {
		try {
			source.accept(this);
			this.tape.finish();
			this.document.names.finish();
			return this.document;
		}
		catch (RuntimeException | Error ex) {
			this.document.store().release();
			throw ex;
		}
	}

	private void copy(JsonParser parser) {
		Level outside = this.level;
		JsonToken token = parser.currentToken();
		if (token == JsonToken.PROPERTY_NAME || token == JsonToken.END_OBJECT) {
			// Whoever looked for a type's name has already gone into the object.
			open(Tag.OBJECT);
		}
		if (token == JsonToken.PROPERTY_NAME) {
			name(parser.currentName());
			token = parser.nextToken();
		}
		value(token, parser);
		Lane lane = this.level.equals(outside) ? null : Lane.beside(parser);
		ScannedChildren scanned = (lane != null)
				? new ScannedChildren(this.document, () -> this.meter.rewind(this.mark)) : null;
		while (!this.level.equals(outside)) {
			if (lane != null && scanned != null) {
				lane.run(scanned.of(this.level));
			}
			this.meter.rewind(this.mark);
			String name = this.level.object ? parser.nextName() : null;
			if (name != null) {
				name(name);
			}
			value((name == null && this.level.object) ? parser.currentToken() : parser.nextToken(), parser);
		}
		this.meter.rewind(this.mark);
	}

	private void value(@Nullable JsonToken token, JsonParser parser) {
		if (token == JsonToken.END_OBJECT || token == JsonToken.END_ARRAY) {
			close(token == JsonToken.END_OBJECT);
			return;
		}
		this.level.children++;
		if (token == JsonToken.VALUE_STRING) {
			this.text.string(parser);
		}
		else if (token == JsonToken.VALUE_NUMBER_INT || token == JsonToken.VALUE_NUMBER_FLOAT) {
			number(parser);
		}
		else if (token == JsonToken.START_OBJECT || token == JsonToken.START_ARRAY) {
			open((token == JsonToken.START_OBJECT) ? Tag.OBJECT : Tag.ARRAY);
		}
		else {
			constant(token, parser);
		}
	}

	private void number(JsonParser parser) {
		if (this.strictDigits) {
			this.text.number(parser.getStringCharacters(), parser.getStringOffset(), parser.getStringLength());
		}
		else {
			char[] digits = Digits.of(parser).toCharArray();
			this.text.number(digits, 0, digits.length);
		}
	}

	void copyScalar(Document source, int value) {
		this.level.children++;
		for (int at = value, end = source.endOf(value); at < end;) {
			int count = Math.min(end - at, Tape.BUFFER_BYTES);
			this.tape.need(count);
			System.arraycopy(source.tape.getBytes(at, count), 0, this.tape.buffer, this.tape.filled, count);
			this.tape.filled += count;
			at += count;
		}
	}

	void openChild(int tag) {
		this.level.children++;
		open(tag);
	}

	private void constant(@Nullable JsonToken token, JsonParser parser) {
		if (token != JsonToken.VALUE_NULL && token != JsonToken.VALUE_TRUE && token != JsonToken.VALUE_FALSE) {
			throw new StreamReadException(parser,
					"Expected a JSON value, but found " + ((token != null) ? token : "the end of the input"));
		}
		this.tape.need(1);
		this.tape.buffer[this.tape.filled++] = (byte) ((token == JsonToken.VALUE_NULL) ? Tag.NULL
				: (token == JsonToken.VALUE_TRUE) ? Tag.TRUE : Tag.FALSE);
	}

	void name(String name) {
		Level object = this.level;
		int number = this.document.names.next(name);
		if (number < 0) {
			this.text.name(name);
			this.meter.keepName(name);
			object.mayRepeat |= object.spelled;
			object.spelled = true;
			return;
		}
		object.mayRepeat |= object.repeats(number);
		this.tape.need(2);
		this.tape.buffer[this.tape.filled] = (byte) (number >>> Byte.SIZE);
		this.tape.buffer[this.tape.filled + 1] = (byte) number;
		this.tape.filled += 2;
	}

	private void open(int tag) {
		this.tape.need(Tag.HEADER_BYTES);
		Level inner = this.level.descend(this.document.names);
		inner.start = this.tape.length();
		inner.object = tag == Tag.OBJECT;
		inner.children = 0;
		inner.spelled = false;
		inner.mayRepeat = false;
		this.level = inner;
		this.tape.buffer[this.tape.filled] = (byte) tag;
		this.tape.filled += Tag.HEADER_BYTES;
	}

	void close(boolean object) {
		Level ended = this.level;
		this.level = Objects.requireNonNull(ended.outer);
		if (ended.children == 0) {
			this.tape.filled -= Integer.BYTES;
			this.tape.buffer[this.tape.filled - 1] = (byte) (object ? Tag.EMPTY_OBJECT : Tag.EMPTY_ARRAY);
			return;
		}
		if (ended.children > Index.UNINDEXED || ended.mayRepeat) {
			this.document.index.build(ended.start, ended.children, object, this::repeated);
		}
		this.tape.setInt(ended.start + 1, this.tape.length() - ended.start - Tag.HEADER_BYTES);
	}

	/** Returns which of two members with one name is to be passed over. */
	private int repeated(int earlier, int later) {
		if (this.repeats == Repeats.REFUSED) {
			throw MismatchedInputException.from(this.parser, (Class<?>) null,
					"Duplicate property \"" + this.document.nameOf(later)
							+ "\": not allowed when `DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY` is enabled");
		}
		if (this.repeats == Repeats.REPLACED) {
			return earlier;
		}
		this.gathering = (this.gathering != null) ? this.gathering : new Gathering(this.document, this.allocator);
		this.gathering.link(earlier, later);
		return later;
	}

}
