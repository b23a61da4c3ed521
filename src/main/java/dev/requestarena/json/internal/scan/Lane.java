package dev.requestarena.json.internal.scan;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonReadContext;
import tools.jackson.core.json.UTF8StreamJsonParser;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/**
 * Takes turns with a parser over the children of the array or object that it has open, or
 * over a series of root values. A child is taken whole or not at all, so the parser meets
 * every error where it would have.
 */
public final class Lane {

	/** A longer child is left to the parser, which may open it for another turn. */
	public static final int LONGEST_CHILD = 8000;

	private static final int DEEPEST_CHILD = 32;

	/** Each refill scans the child again, so a client that drips must not get many. */
	private static final int REFILLS = 3;

	private static final int LONGEST_REST = 63;

	private final JsonParser parser;

	private final ParserInput input;

	private final JsonScanner scanner = new JsonScanner();

	/** No string or name within so many bytes can pass the parser's limits. */
	private final int longest;

	/** The turns to pass up after the next miss. It doubles while nothing is taken. */
	private int nextRest;

	private int rest;

	/** The parser must have no {@link #obstacleIn} it. */
	Lane(JsonParser parser) {
		StreamReadConstraints limits = parser.streamReadConstraints();
		this.parser = parser;
		this.input = new ParserInput(parser);
		this.longest = Math.min(LONGEST_CHILD, Math.min(limits.getMaxStringLength(), limits.getMaxNameLength()));
	}

	/** Returns a lane beside a parser, or null if there is an {@link #obstacleIn} it. */
	public static @Nullable Lane beside(JsonParser parser) {
		return (obstacleIn(parser) == null) ? new Lane(parser) : null;
	}

	/** Says why a parser can have no lane. One that is merely lenient can. */
	static @Nullable String obstacleIn(JsonParser parser) {
		if (parser.getClass() != UTF8StreamJsonParser.class) {
			return "the input is not JSON that Jackson's own parser reads from UTF-8 bytes";
		}
		if (!ParserInput.isAvailable()) {
			return "this Jackson is newer than those checked, or its module is not open";
		}
		if (parser.isEnabled(StreamReadFeature.STRICT_DUPLICATE_DETECTION)) {
			return "STRICT_DUPLICATE_DETECTION is on";
		}
		StreamReadConstraints limits = parser.streamReadConstraints();
		return (limits.hasMaxTokenCount() || limits.hasMaxDocumentLength()
				|| limits.getMaxNumberLength() < NumberToken.LONGEST)
						? "the parser limits its tokens, its document's length or short numbers" : null;
	}

	/** Takes children until one is missed. The parser must be between two of them. */
	public void run(Children children) {
		if (this.rest > 0) {
			this.rest--;
		}
		else if (this.input.borrow()) {
			try {
				takeAll(children, (JsonReadContext) this.parser.streamReadContext());
			}
			finally {
				this.input.giveBack();
			}
		}
	}

	private void takeAll(Children children, JsonReadContext parent) {
		JsonScanner in = this.scanner;
		ParserInput input = this.input;
		int depth = Math.min(DEEPEST_CHILD,
				this.parser.streamReadConstraints().getMaxNestingDepth() - parent.getNestingDepth());
		char closer = parent.inObject() ? '}' : ']';
		int refills = 0;
		while (true) {
			boolean windowed = input.limit() - input.position > this.longest;
			in.begin(input.bytes, windowed ? input.position + this.longest : input.limit(), depth);
			int start = in.next(input.position);
			if (start >= 0 && in.at(start) == closer) {
				return;
			}
			int child = (start >= 0) ? childAt(start, parent) : MISS;
			int end = (child >= 0) ? children.read(in, child) : MISS;
			int next = parent.inRoot() ? end : separatorAfter(end, closer);
			if (next >= 0 && children.keep()) {
				input.take(in, end, next);
				parent.expectComma();
				this.nextRest = 0;
				refills = 0;
			}
			else if (!in.starved || windowed || ++refills > REFILLS || !input.refill()) {
				this.rest = this.nextRest;
				this.nextRest = Math.min(2 * this.nextRest + 1, LONGEST_REST);
				return;
			}
		}
	}

	private int childAt(int start, JsonReadContext parent) {
		JsonScanner in = this.scanner;
		if (parent.inRoot()) {
			// Only an object's end is certain with no comma after it.
			return (in.at(start) == '{') ? start : MISS;
		}
		return !parent.hasCurrentIndex() ? start : (in.at(start) == ',') ? in.next(start + 1) : MISS;
	}

	private int separatorAfter(int end, char closer) {
		int next = this.scanner.next(end);
		return (next >= 0 && (this.scanner.at(next) == ',' || this.scanner.at(next) == closer)) ? next : MISS;
	}

	/** Where the children go. */
	public interface Children {

		/** Reads one aside, in place of the last, and returns its end or a miss. */
		int read(JsonScanner in, int position);

		/** Keeps the one that was read, or declines it and changes nothing. */
		boolean keep();

	}

}
