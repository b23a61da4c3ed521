package dev.requestarena.container;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import org.jspecify.annotations.Nullable;

/**
 * Text that can change, as C++'s {@code std::pmr::string}: a {@link StringBuilder} in an
 * allocator's memory. It takes one byte for each {@code char} while all are Latin-1, and
 * two after that. It equals only another {@code PmrString}, and hashes and sorts as its
 * {@link String} would. See {@link PmrContainer} for threads and lifetime.
 */
public final class PmrString implements CharSequence, Appendable, Comparable<PmrString>, PmrContainer<PmrString> {

	final SequenceBody<Byte> body;

	/** Creates an empty string over the default resource. */
	public PmrString() {
		this(PolymorphicAllocator.of());
	}

	/** Creates an empty string, which allocates nothing yet. */
	public PmrString(Allocator<Byte> allocator) {
		this(Body.open(body(), allocator));
	}

	private PmrString(SequenceBody<Byte> body) {
		this.body = body;
	}

	/** Copies text to the default resource. */
	public static PmrString of(CharSequence text) {
		return of(text, PolymorphicAllocator.of());
	}

	/** Copies text to an allocator's memory. */
	public static PmrString of(CharSequence text, Allocator<Byte> allocator) {
		PmrString string = new PmrString(allocator);
		try {
			return string.append(text);
		}
		catch (RuntimeException | Error ex) {
			string.close();
			throw ex;
		}
	}

	/** Returns the element type of such strings, for nesting them. */
	public static ElementType<PmrString> elementType() {
		return new NestedType<>(body());
	}

	private static SequenceBody<Byte> body() {
		return new SequenceBody<>(ElementTypes.BYTE, PmrString::new);
	}

	@Override
	public int length() {
		return Chars.length(this.body);
	}

	@Override
	public char charAt(int index) {
		return Chars.get(this.body, Objects.checkIndex(index, length()));
	}

	/** Replaces one {@code char}. */
	public void setCharAt(int index, char c) {
		Chars.splice(this.body, Objects.checkIndex(index, length()), 1, 1, c > Chars.MAX_NARROW);
		Chars.set(this.body, index, c);
	}

	@Override
	public PmrString append(char c) {
		int end = length();
		Chars.splice(this.body, end, 0, 1, c > Chars.MAX_NARROW);
		Chars.set(this.body, end, c);
		return this;
	}

	@Override
	public PmrString append(@Nullable CharSequence text) {
		return insert(length(), (text != null) ? text : "null");
	}

	@Override
	public PmrString append(@Nullable CharSequence text, int start, int end) {
		return append(((text != null) ? text : "null").subSequence(start, end));
	}

	/**
	 * Appends part of an array of UTF-8. ASCII creates no object.
	 * @throws IllegalArgumentException if the bytes are not UTF-8
	 */
	public PmrString appendUtf8(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return Chars.appendAscii(this.body, bytes, offset, length) ? this
				: append(ElementTypes.STRING.box(bytes, offset, length));
	}

	/** Inserts text before an index. */
	public PmrString insert(int index, CharSequence text) {
		return replace(index, index, text);
	}

	/** Removes the text from one index to before another. */
	public PmrString delete(int from, int to) {
		return replace(from, to, "");
	}

	/** Replaces the text from one index to before another. */
	public PmrString replace(int from, int to, CharSequence text) {
		Objects.checkFromToIndex(from, to, length());
		// Any other kind of text may be a view of this string, or may fail half-way.
		boolean stable = text instanceof PmrString other && !other.body.isSameAs(this.body);
		CharSequence source = stable ? text : text.toString();
		int length = source.length();
		Chars.splice(this.body, from, to - from, length, Chars.needsWide(source));
		for (int i = 0; i < length; i++) {
			Chars.set(this.body, (long) from + i, source.charAt(i));
		}
		return this;
	}

	/** Removes all text. */
	public void clear() {
		this.body.clear();
	}

	/** Returns where some text first occurs at or after an index, or -1. */
	public int indexOf(CharSequence text, int from) {
		int last = length() - text.length();
		for (long start = Math.clamp(from, 0, length()); start <= last; start++) {
			int matched = 0;
			while (matched < text.length() && Chars.get(this.body, start + matched) == text.charAt(matched)) {
				matched++;
			}
			if (matched == text.length()) {
				return (int) start;
			}
		}
		return -1;
	}

	/** Tells whether any text has the same {@code char}s. */
	public boolean contentEquals(CharSequence text) {
		return length() == text.length() && CharSequence.compare(this, text) == 0;
	}

	/**
	 * Writes the text as UTF-8, a piece at a time, with {@code ?} for an unpaired
	 * surrogate. The stream is flushed and stays open.
	 */
	public void writeUtf8(OutputStream out) throws IOException {
		Writer writer = new OutputStreamWriter(out, StandardCharsets.UTF_8);
		for (long start = 0; start < length(); start += Chars.PIECE) {
			writer.write(subSequence((int) start, (int) Math.min(start + Chars.PIECE, length())));
		}
		writer.flush();
	}

	/** Copies part of the text to the heap. */
	@Override
	public String subSequence(int start, int end) {
		Objects.checkFromToIndex(start, end, length());
		return Chars.substring(this.body, start, end);
	}

	@Override
	public int compareTo(PmrString other) {
		int common = Math.min(length(), other.length());
		for (int i = 0; i < common; i++) {
			int difference = Chars.get(this.body, i) - Chars.get(other.body, i);
			if (difference != 0) {
				return difference;
			}
		}
		return length() - other.length();
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof PmrString that && contentEquals(that);
	}

	@Override
	public int hashCode() {
		return chars().reduce(0, (hash, c) -> 31 * hash + c);
	}

	@Override
	public String toString() {
		return subSequence(0, length());
	}

}
