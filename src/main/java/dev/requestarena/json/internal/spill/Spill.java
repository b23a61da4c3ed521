package dev.requestarena.json.internal.spill;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Enumeration;
import java.util.HexFormat;

import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

import dev.requestarena.container.PmrString;
import dev.requestarena.json.internal.binding.Filling;
import dev.requestarena.json.internal.binding.PieceWriter;
import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.json.internal.meter.Stretch;

/**
 * Some children of an array or an object, as JSON text in an allocator's memory. The text
 * has brackets of its own, which stand for no token. It is closed with the element that
 * it is part of.
 */
final class Spill {

	static final int PIECE = 2048;

	private final PmrString text;

	private final StringBuilder piece = new StringBuilder();

	private final Filling filling;

	private final Stretch stretch;

	private final HeapMeter meter = HeapMeter.ofThisThread();

	Spill(JsonParser parser, Filling filling) {
		this.text = new PmrString(filling.allocator());
		this.filling = filling;
		this.stretch = filling.begin(parser);
	}

	/** Takes the rest of an array or object, from the current token up to its end. */
	void takeRest(JsonParser parser, boolean object) {
		this.piece.append(object ? '{' : '[');
		boolean first = true;
		int depth = 1;
		for (JsonToken token = parser.currentToken(); token != null; token = parser.nextToken()) {
			this.piece.append((first || token.isStructEnd()) ? "" : ",");
			takeToken(token, parser);
			first = token.isStructStart() || token == JsonToken.PROPERTY_NAME;
			depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
			if (depth == 0) {
				break;
			}
		}
		finish();
	}

	private void takeToken(JsonToken token, JsonParser parser) {
		switch (token) {
			case PROPERTY_NAME -> {
				this.meter.keepName(parser.currentName());
				this.piece.append('"');
				takeChars(parser.currentName());
				this.piece.append("\":");
			}
			case VALUE_STRING -> {
				this.piece.append('"');
				parser.readString(
						new PieceWriter((chars, from, count) -> takeChars(CharBuffer.wrap(chars, from, count))));
				this.piece.append('"');
			}
			default -> this.piece.append(parser.getString());
		}
		flushIfFull();
	}

	void beginString() {
		this.piece.append("[\"");
	}

	/** Surrogates are escaped, so that an unpaired one survives. */
	void takeChars(CharSequence chars) {
		for (int i = 0; i < chars.length(); i++) {
			char c = chars.charAt(i);
			if (c < ' ' || c == '"' || c == '\\' || Character.isSurrogate(c)) {
				this.piece.append("\\u").append(HexFormat.of().toHexDigits(c));
			}
			else {
				this.piece.append(c);
			}
			flushIfFull();
		}
	}

	void endString() {
		this.piece.append("\"]");
		finish();
	}

	private void flushIfFull() {
		if (this.piece.length() >= PIECE) {
			this.text.append(this.piece.toString());
			this.piece.setLength(0);
		}
		this.stretch.rewind();
	}

	private void finish() {
		this.text.append(this.piece.toString());
		this.piece.setLength(0);
		this.piece.trimToSize();
		this.filling.made(this.stretch, this.text::close);
	}

	/** Returns the text, which counts as input again while it is read. */
	@SuppressWarnings("JdkObsolete")
	InputStream open(HeapMeter.Input input) {
		return new SequenceInputStream(new Enumeration<InputStream>() {

			private int next;

			@Override
			public boolean hasMoreElements() {
				return this.next < Spill.this.text.length();
			}

			@Override
			public InputStream nextElement() {
				int start = this.next;
				this.next += Math.min(PIECE, Spill.this.text.length() - start);
				byte[] bytes = Spill.this.text.subSequence(start, this.next)
					.toString()
					.getBytes(StandardCharsets.UTF_8);
				input.count(bytes.length);
				return new ByteArrayInputStream(bytes);
			}

		});
	}

}
