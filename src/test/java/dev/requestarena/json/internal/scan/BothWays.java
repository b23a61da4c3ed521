package dev.requestarena.json.internal.scan;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import java.util.function.Supplier;

import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.util.JsonParserDelegate;
import tools.jackson.databind.ObjectReader;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;

/** Reads the same bytes with the lane and without, and tells what came of each. */
final class BothWays {

	private BothWays() {
	}

	/** Reads an array, or a stream that pauses at some positions. */
	static void check(ObjectReader reader, byte[] json, int... pauses) {
		check(() -> reader, json, pauses);
	}

	static void check(Supplier<ObjectReader> readers, byte[] json, int... pauses) {
		ObjectReader reader = readers.get();
		String with = outcome(reader, (own) -> parser(own, json, pauses));
		// The lane stands only beside Jackson's own class of parser.
		String without = outcome(readers.get(), (own) -> new JsonParserDelegate(parser(own, json, pauses)));
		if (!with.equals(without)) {
			throw new AssertionError("For " + reader.getValueType() + " and " + new String(json, StandardCharsets.UTF_8)
					+ "\nthe lane gave " + with + "\n Jackson gave " + without);
		}
	}

	/** Tells whether a read succeeds with Jackson seeing none of the members. */
	static boolean staysInLane(ObjectReader reader, String json) {
		try (var arena = new MonotonicBufferResource();
				JsonParser parser = parser(reader, json.getBytes(StandardCharsets.UTF_8), Integer.MAX_VALUE)) {
			reader.withAttribute(Allocator.class, PolymorphicAllocator.of(arena)).readValue(parser);
			return Inspection.field(parser, "_nameStartRow").equals(0);
		}
	}

	private static JsonParser parser(ObjectReader reader, byte[] json, int... pauses) {
		return (pauses.length == 0) ? reader.createParser(json) : reader.createParser(pausing(json, pauses));
	}

	private static InputStream pausing(byte[] json, int... pauses) {
		return new ByteArrayInputStream(json) {
			@Override
			public synchronized int read(byte[] target, int offset, int length) {
				int most = length;
				for (int pause : pauses) {
					most = (pause > this.pos) ? Math.min(most, pause - this.pos) : most;
				}
				return super.read(target, offset, most);
			}
		};
	}

	static String outcome(ObjectReader reader, Function<ObjectReader, JsonParser> input) {
		try (var arena = new MonotonicBufferResource()) {
			ObjectReader own = reader.withAttribute(Allocator.class, PolymorphicAllocator.of(arena));
			try (JsonParser parser = input.apply(own)) {
				Object value = own.readValue(parser);
				return String.valueOf(value);
			}
			catch (JacksonException ex) {
				TokenStreamLocation at = ex.getLocation();
				return ex.getClass().getSimpleName() + ": " + ex.getOriginalMessage() + " in " + ex.getPathReference()
						+ ((at != null)
								? " at " + at.getLineNr() + ":" + at.getColumnNr() + ", byte " + at.getByteOffset()
								: "");
			}
			catch (IllegalArgumentException ex) {
				// Where Jackson is told not to wrap them.
				return ex.toString();
			}
		}
	}

}
