package dev.requestarena.json.internal.document;

import java.io.Reader;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import tools.jackson.core.JsonGenerator;
import tools.jackson.core.json.JsonGeneratorBase;
import tools.jackson.core.util.JsonGeneratorDelegate;

/** Writes a string that is never whole on the heap, where the generator allows that. */
public final class LongStrings {

	private LongStrings() {
	}

	/** Takes the string's pieces from a source, up to an empty one. */
	public static void write(JsonGenerator out, Supplier<String> pieces) {
		if (makesJsonText(out)) {
			out.writeString(new Pieces(pieces), -1);
		}
		else {
			out.writeString(
					Stream.generate(pieces).takeWhile((piece) -> !piece.isEmpty()).collect(Collectors.joining()));
		}
	}

	static boolean makesJsonText(JsonGenerator out) {
		return (out instanceof JsonGeneratorDelegate wrapper) ? makesJsonText(wrapper.delegate())
				: out instanceof JsonGeneratorBase;
	}

	private static final class Pieces extends Reader {

		private final Supplier<String> source;

		private String piece = "";

		private int at;

		Pieces(Supplier<String> source) {
			this.source = source;
		}

		@Override
		public int read(char[] target, int offset, int length) {
			if (this.at == this.piece.length()) {
				this.piece = this.source.get();
				this.at = 0;
			}
			int count = Math.min(length, this.piece.length() - this.at);
			this.piece.getChars(this.at, this.at + count, target, offset);
			this.at += count;
			return this.piece.isEmpty() ? -1 : count;
		}

		@Override
		public void close() {
		}

	}

}
