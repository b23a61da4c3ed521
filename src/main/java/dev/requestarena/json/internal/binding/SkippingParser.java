package dev.requestarena.json.internal.binding;

import java.io.Writer;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.util.JsonParserDelegate;

import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.json.internal.meter.Stretch;

/** A parser for which a value that is skipped does not count as being on the heap. */
public final class SkippingParser extends JsonParserDelegate {

	private final HeapMeter meter;

	public SkippingParser(JsonParser parser, HeapMeter meter) {
		super(parser);
		this.meter = meter;
	}

	/** Returns the parser beneath, for a reader that skips nothing through this one. */
	public static JsonParser bare(JsonParser parser) {
		return (parser instanceof SkippingParser wrapper) ? wrapper.delegate() : parser;
	}

	@Override
	public JsonParser skipChildren() {
		skip(this.delegate, this.meter);
		return this;
	}

	public static void skip(JsonParser parser, HeapMeter meter) {
		JsonToken token = parser.currentToken();
		if (token == null || (token != JsonToken.VALUE_STRING && !token.isStructStart())) {
			return;
		}
		Stretch stretch = new Stretch(meter, parser);
		Writer nowhere = new PieceWriter((_, _, _) -> stretch.rewind());
		for (int depth = 0; token != null; token = parser.nextToken()) {
			if (token == JsonToken.VALUE_STRING) {
				parser.readString(nowhere);
			}
			else if (token == JsonToken.PROPERTY_NAME) {
				meter.keepName(parser.currentName());
			}
			stretch.rewind();
			depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
			if (depth == 0) {
				break;
			}
		}
		stretch.end();
	}

}
