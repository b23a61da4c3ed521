package dev.requestarena.json.internal.scan;

import org.jspecify.annotations.Nullable;

/** Makes the value that one of Jackson's deserializers would. Any thread may use it. */
interface ValueReader {

	/** In place of what a null or an absent member gives: Jackson must decide. */
	Object UNDECIDED = new Object();

	@SuppressWarnings("ReferenceEquality")
	static boolean isDecided(@Nullable Object value) {
		return value != UNDECIDED;
	}

	/** Reads a value other than null, and sets {@link JsonScanner#after}. */
	@Nullable Object read(JsonScanner in, int position);

	static @Nullable Object read(ValueReader reader, @Nullable Object ifNull, JsonScanner in, int position) {
		if (in.at(position) != 'n') {
			return reader.read(in, position);
		}
		in.after = isDecided(ifNull) ? in.nullAt(position) : JsonScanner.MISS;
		return ifNull;
	}

	static @Nullable Object miss(JsonScanner in) {
		in.after = JsonScanner.MISS;
		return null;
	}

	/** Ends a loop over children, whose last step gave this. */
	static @Nullable Object ifClosed(JsonScanner in, int step, Object value) {
		return (step == JsonScanner.CLOSED) ? value : miss(in);
	}

}
