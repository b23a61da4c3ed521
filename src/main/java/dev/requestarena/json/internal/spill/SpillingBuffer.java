package dev.requestarena.json.internal.spill;

import java.nio.CharBuffer;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.util.TokenBuffer;

import dev.requestarena.json.internal.binding.Filling;
import dev.requestarena.json.internal.binding.PieceWriter;
import dev.requestarena.json.internal.meter.HeapMeter;

/**
 * Where Jackson keeps members that it cannot bind yet: those before a type id, those of
 * an unwrapped value, and those that a constructor does not know. Once half of the limit
 * is on the heap, further values go to a {@link Spill}, which stands in for their tokens.
 */
final class SpillingBuffer extends TokenBuffer {

	private final DeserializationContext context;

	private final HeapMeter.Input input;

	private final HeapMeter meter = HeapMeter.ofThisThread();

	private boolean spilled;

	/** The start of the string that is being copied. */
	private final StringBuilder string = new StringBuilder();

	private @Nullable Spill longString;

	SpillingBuffer(JsonParser parser, DeserializationContext context, HeapMeter.Input input) {
		super(parser, context);
		this.context = context;
		this.input = input;
	}

	private boolean isHeapShort() {
		return this.meter.pending() > this.input.limit() / 2;
	}

	@Override
	public void copyCurrentStructure(JsonParser parser) {
		int depth = 0;
		boolean named = false;
		JsonToken token = parser.currentToken();
		do {
			if (token != null && depth > 0 && !named && !token.isStructEnd() && isHeapShort()) {
				newSpill(parser).takeRest(parser, token == JsonToken.PROPERTY_NAME);
				token = parser.currentToken();
			}
			copyToken(token, parser);
			named = token == JsonToken.PROPERTY_NAME;
			depth += (token == null) ? 0 : token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
			token = (depth > 0 || named) ? parser.nextToken() : null;
		}
		while (token != null);
	}

	private void copyToken(@Nullable JsonToken token, JsonParser parser) {
		if (token == JsonToken.VALUE_STRING) {
			copyString(parser);
		}
		else if (token == null || token.isScalarValue()) {
			super.copyCurrentStructure(parser);
		}
		else {
			copyCurrentEvent(parser);
		}
	}

	private void copyString(JsonParser parser) {
		this.string.setLength(0);
		parser.readString(new PieceWriter((chars, from, count) -> {
			if (this.longString == null && isHeapShort() && this.string.length() + count > Spill.PIECE) {
				this.longString = newSpill(parser);
				this.longString.beginString();
				this.longString.takeChars(this.string);
			}
			if (this.longString != null) {
				this.longString.takeChars(CharBuffer.wrap(chars, from, count));
			}
			else {
				this.string.append(chars, from, count);
			}
		}));
		if (this.longString != null) {
			this.longString.endString();
			this.longString = null;
		}
		else {
			writeString(this.string.toString());
		}
	}

	private Spill newSpill(JsonParser parser) {
		Spill spill = new Spill(parser, Filling.of(this.context));
		this.spilled = true;
		writeEmbeddedObject(spill);
		return spill;
	}

	private JsonParser replayed(JsonParser tokens) {
		return !this.spilled ? tokens
				: new ReplayParser(tokens, (spill) -> this.context.createParser(spill.open(this.input)));
	}

	@Override
	public JsonParser asParser() {
		return replayed(super.asParser());
	}

	@Override
	public JsonParser asParser(ObjectReadContext readContext) {
		return replayed(super.asParser(readContext));
	}

	@Override
	public JsonParser asParser(ObjectReadContext readContext, @Nullable JsonParser source) {
		return replayed(super.asParser(readContext, source));
	}

	@Override
	public void serialize(JsonGenerator out) {
		if (!this.spilled) {
			super.serialize(out);
			return;
		}
		try (JsonParser tokens = asParser()) {
			while (tokens.nextToken() != null) {
				out.copyCurrentEventExact(tokens);
			}
		}
	}

}
