package dev.requestarena.json.internal.binding;

import java.io.Writer;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.deser.std.StdScalarDeserializer;

import dev.requestarena.container.PmrString;
import dev.requestarena.json.internal.meter.HeapMeter;

/** Streams a JSON string into a {@link PmrString}. */
final class TextDeserializer extends StdScalarDeserializer<PmrString> {

	TextDeserializer() {
		super(PmrString.class);
	}

	@Override
	public PmrString deserialize(JsonParser parser, DeserializationContext context) {
		Filling filling = Filling.of(context);
		PmrString text = new PmrString(filling.allocator());
		try {
			if (parser.hasToken(JsonToken.VALUE_STRING)) {
				parser.readString(new Appender(text, filling.meter));
			}
			else {
				text.append(context.readValue(parser, String.class));
			}
		}
		catch (RuntimeException | Error ex) {
			text.close();
			throw ex;
		}
		filling.made(text::close);
		return text;
	}

	private static final class Appender extends Writer {

		private final PmrString text;

		private final HeapMeter meter;

		private final long mark;

		Appender(PmrString text, HeapMeter meter) {
			this.text = text;
			this.meter = meter;
			this.mark = meter.mark();
		}

		@Override
		public void write(char[] chars, int from, int count) {
			this.text.append(new String(chars, from, count));
			this.meter.rewind(this.mark);
		}

		@Override
		public void flush() {
		}

		@Override
		public void close() {
		}

	}

}
