package dev.requestarena.json.internal.scan;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.Version;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.PackageVersion;
import tools.jackson.core.json.UTF8StreamJsonParser;

/**
 * The unread bytes in a Jackson parser's buffer. Taking some moves the parser on, lines
 * and columns included, as if it had read them itself. No public method does that, so
 * this uses the fields that Jackson leaves to subclasses.
 */
final class ParserInput {

	/** The newest version of Jackson 3 whose use of these fields has been checked. */
	private static final int NEWEST_MINOR = 3;

	/** Null where they cannot be used. */
	private static final @Nullable Fields FIELDS = Fields.find();

	private final JsonParser parser;

	byte[] bytes = {};

	int position;

	private int end;

	private int line;

	private int lineStart;

	/** The last one taken, which some of Jackson's errors name. */
	private @Nullable JsonToken lastToken;

	ParserInput(JsonParser parser) {
		this.parser = parser;
	}

	static boolean isAvailable() {
		return FIELDS != null;
	}

	private static Fields fields() {
		return Objects.requireNonNull(FIELDS);
	}

	/** Takes over from the parser, unless that is in the middle of a string. */
	boolean borrow() {
		UTF8StreamJsonParser parser = (UTF8StreamJsonParser) this.parser;
		this.lastToken = null;
		this.bytes = (byte[]) fields().buffer.get(parser);
		this.position = (int) fields().position.get(parser);
		this.end = (int) fields().end.get(parser);
		this.line = (int) fields().line.get(parser);
		this.lineStart = (int) fields().lineStart.get(parser);
		return !(boolean) fields().inString.get(parser) && !parser.isClosed();
	}

	void giveBack() {
		UTF8StreamJsonParser parser = (UTF8StreamJsonParser) this.parser;
		fields().position.set(parser, this.position);
		fields().end.set(parser, this.end);
		fields().line.set(parser, this.line);
		fields().lineStart.set(parser, this.lineStart);
		if (this.lastToken != null) {
			fields().token.set(parser, this.lastToken);
		}
	}

	/** Returns how far a scanner may go. */
	int limit() {
		return Math.min(this.end, this.bytes.length - JsonScanner.SLACK);
	}

	/** Takes a child that a scanner has passed, and the space after it. */
	void take(JsonScanner scanner, int childEnd, int to) {
		this.position = to;
		if (scanner.lines > 0) {
			this.line += scanner.lines;
			this.lineStart = scanner.lineStart;
		}
		JsonToken token = switch (this.bytes[childEnd - 1]) {
			case '}' -> JsonToken.END_OBJECT;
			case ']' -> JsonToken.END_ARRAY;
			case '"' -> JsonToken.VALUE_STRING;
			case 'l' -> JsonToken.VALUE_NULL;
			case 'e' -> (this.bytes[childEnd - 2] == 'u') ? JsonToken.VALUE_TRUE : JsonToken.VALUE_FALSE;
			default -> scanner.number.isWhole() ? JsonToken.VALUE_NUMBER_INT : JsonToken.VALUE_NUMBER_FLOAT;
		};
		if (this.lastToken != token) {
			this.lastToken = token;
		}
	}

	/**
	 * Brings more input within the limit, and tells whether there was any. It waits for
	 * the stream only when Jackson would have to.
	 */
	boolean refill() {
		UTF8StreamJsonParser parser = (UTF8StreamJsonParser) this.parser;
		InputStream stream = (InputStream) fields().stream.get(parser);
		int before = limit() - this.position;
		boolean hidden = limit() < this.end;
		if (stream != null) {
			System.arraycopy(this.bytes, this.position, this.bytes, 0, this.end - this.position);
		}
		else if (hidden && !(boolean) fields().recycled.get(parser)) {
			// The array is the caller's, and has no slack after its last bytes.
			this.bytes = Arrays.copyOfRange(this.bytes, this.position, this.end + JsonScanner.SLACK);
			fields().buffer.set(parser, this.bytes);
		}
		else {
			return false;
		}
		fields().passed.set(parser, (long) fields().passed.get(parser) + this.position);
		this.lineStart -= this.position;
		this.end -= this.position;
		this.position = 0;
		if (stream != null && !hidden) {
			readFrom(stream);
		}
		return limit() > before;
	}

	private void readFrom(InputStream stream) {
		int room = this.bytes.length - JsonScanner.SLACK - this.end;
		try {
			this.end += (room > 0) ? Math.max(stream.read(this.bytes, this.end, room), 0) : 0;
		}
		catch (IOException ex) {
			throw JacksonIOException.construct(ex, this.parser);
		}
	}

	private record Fields(VarHandle stream, VarHandle buffer, VarHandle recycled, VarHandle position, VarHandle end,
			VarHandle passed, VarHandle line, VarHandle lineStart, VarHandle inString, VarHandle token) {

		static @Nullable Fields find() {
			Version version = PackageVersion.VERSION;
			if (version.getMajorVersion() != 3 || version.getMinorVersion() > NEWEST_MINOR) {
				return null;
			}
			try {
				return new Fields(field("_inputStream", InputStream.class), field("_inputBuffer", byte[].class),
						field("_bufferRecyclable", boolean.class), field("_inputPtr", int.class),
						field("_inputEnd", int.class), field("_currInputProcessed", long.class),
						field("_currInputRow", int.class), field("_currInputRowStart", int.class),
						field("_tokenIncomplete", boolean.class), field("_currToken", JsonToken.class));
			}
			catch (ReflectiveOperationException ex) {
				return null;
			}
		}

		private static VarHandle field(String name, Class<?> type) throws ReflectiveOperationException {
			return MethodHandles.privateLookupIn(UTF8StreamJsonParser.class, MethodHandles.lookup())
				.findVarHandle(UTF8StreamJsonParser.class, name, type);
		}

	}

}
