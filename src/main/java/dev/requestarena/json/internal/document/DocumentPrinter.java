package dev.requestarena.json.internal.document;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;

import tools.jackson.core.JsonGenerator;

/** Passes a value to a generator, with no more than a piece of a string on the heap. */
public final class DocumentPrinter {

	private static final int PIECE = 4096;

	private DocumentPrinter() {
	}

	public static void print(Document document, int root, JsonGenerator out, boolean emptyArrayMembers) {
		Deque<Document.Children> open = new ArrayDeque<>();
		print(document, root, out, open);
		while (!open.isEmpty()) {
			Document.Children children = open.element();
			if (children.hasNext()) {
				int child = children.next();
				if (!children.members) {
					print(document, child, out, open);
				}
				else if (emptyArrayMembers || document.tape.getByte(document.valueAfter(child)) != Tag.EMPTY_ARRAY) {
					out.writeName(document.nameOf(child));
					print(document, document.valueAfter(child), out, open);
				}
			}
			else if (open.pop().members) {
				out.writeEndObject();
			}
			else {
				out.writeEndArray();
			}
		}
	}

	private static void print(Document document, int value, JsonGenerator out, Deque<Document.Children> open) {
		switch (document.typeOf(value)) {
			case OBJECT -> {
				out.writeStartObject();
				open.push(document.childrenOf(value));
			}
			case ARRAY -> {
				out.writeStartArray();
				open.push(document.childrenOf(value));
			}
			case STRING -> printString(document, value, out);
			case NUMBER -> printNumber(document.textOf(value), out);
			case BOOLEAN -> out.writeBoolean(document.isTrue(value));
			default -> out.writeNull();
		}
	}

	/**
	 * A generator that makes no JSON text, such as one of trees, needs a number's type.
	 * So does any for what is not finite, which it writes as its settings say.
	 */
	private static void printNumber(String digits, JsonGenerator out) {
		if (LongStrings.makesJsonText(out) && Digits.isFinite(digits)) {
			out.writeNumber(digits);
			return;
		}
		switch (Scalars.number(digits).numberValue()) {
			case Integer small -> out.writeNumber(small);
			case Long large -> out.writeNumber(large);
			case BigInteger huge -> out.writeNumber(huge);
			case BigDecimal fraction -> out.writeNumber(fraction);
			case Number other -> out.writeNumber(other.doubleValue());
		}
	}

	private static void printString(Document document, int value, JsonGenerator out) {
		int end = document.endOf(value);
		int[] next = { document.startOf(value) };
		if (end - next[0] <= PIECE) {
			out.writeString(document.textOf(value));
			return;
		}
		LongStrings.write(out, () -> {
			int start = next[0];
			next[0] = Math.min(start + PIECE, end);
			while (next[0] < end && Chars.isContinuation(document.tape.getByte(next[0]))) {
				next[0]++;
			}
			return Chars.decode(document.tape.getBytes(start, next[0] - start));
		});
	}

}
