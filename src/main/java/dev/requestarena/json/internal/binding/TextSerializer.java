package dev.requestarena.json.internal.binding;

import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ser.std.StdScalarSerializer;

import dev.requestarena.container.PmrString;
import dev.requestarena.json.internal.document.LongStrings;

/** Streams a {@link PmrString} out as a JSON string. */
public final class TextSerializer extends StdScalarSerializer<PmrString> {

	private static final int PIECE = 4096;

	public TextSerializer() {
		super(PmrString.class);
	}

	@Override
	public boolean isEmpty(SerializationContext context, PmrString text) {
		return text.isEmpty();
	}

	@Override
	public void serialize(PmrString text, JsonGenerator out, SerializationContext context) {
		int length = text.length();
		if (length <= PIECE) {
			out.writeString(text.subSequence(0, length));
			return;
		}
		int[] next = { 0 };
		LongStrings.write(out, () -> {
			int start = next[0];
			next[0] += Math.min(PIECE, length - start);
			return text.subSequence(start, next[0]);
		});
	}

}
