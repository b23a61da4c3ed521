package dev.requestarena.container;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.sequence.Discipline;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.sequence.Text;
import dev.requestarena.container.internal.view.TextView;
import dev.requestarena.container.internal.view.Views;

/**
 * Text that can change, as C++'s {@code std::pmr::string}: a {@link StringBuilder} in an
 * allocator's memory. It takes one byte for each {@code char} while all are Latin-1, and
 * two after that. It equals only another {@code PmrString}, and hashes and sorts as its
 * {@link String} would. See {@link PmrContainer} for threads and lifetime.
 */
public final class PmrString extends TextView
		implements CharSequence, Appendable, Comparable<PmrString>, PmrContainer<PmrString> {

	private final RingSequence<Byte> contents;

	/** Creates an empty string over the default resource. */
	public PmrString() {
		this(PolymorphicAllocator.of());
	}

	/** Creates an empty string, which allocates nothing yet. */
	public PmrString(Allocator<Byte> allocator) {
		this(Contents.open(contents(), allocator));
	}

	private PmrString(RingSequence<Byte> contents) {
		super(contents);
		this.contents = contents;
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
		return Views.typeOf(contents());
	}

	private static RingSequence<Byte> contents() {
		return new RingSequence<>(ElementTypes.BYTE, Discipline.TEXT, null, PmrString::new);
	}

	/** Replaces one {@code char}. */
	public void setCharAt(int index, char c) {
		Text.splice(this.contents, Objects.checkIndex(index, length()), 1, 1, c > Text.MAX_NARROW);
		Text.set(this.contents, index, c);
	}

	@Override
	public PmrString append(char c) {
		Text.append(this.contents, c);
		return this;
	}

	@Override
	public PmrString append(@Nullable CharSequence text) {
		if (text instanceof String string) {
			Text.append(this.contents, string);
			return this;
		}
		return insert(length(), (text != null) ? text : "null");
	}

	@Override
	public PmrString append(@Nullable CharSequence text, int start, int end) {
		return replace(length(), length(), (text != null) ? text : "null", start, end);
	}

	/**
	 * Appends part of an array of UTF-8. ASCII creates no object.
	 * @throws IllegalArgumentException if the bytes are not UTF-8
	 */
	public PmrString appendUtf8(byte[] bytes, int offset, int length) {
		Objects.checkFromIndexSize(offset, length, bytes.length);
		return Text.appendAscii(this.contents, bytes, offset, length) ? this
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
		return replace(from, to, text, 0, text.length());
	}

	private PmrString replace(int from, int to, CharSequence text, int start, int end) {
		Objects.checkFromToIndex(from, to, length());
		Objects.checkFromToIndex(start, end, text.length());
		if (text instanceof String || (text instanceof PmrString other && !other.contents.isSameAs(this.contents))) {
			Text.replace(this.contents, from, to - from, text, start, end);
			return this;
		}
		// Any other kind of text may be a view of this string, or may fail half-way.
		if (end - start <= Text.PIECE) {
			return replace(from, to, text.subSequence(start, end).toString());
		}
		this.contents.store.retain();
		RingSequence<Byte> staged = contents();
		staged.own(this.contents.store, this.contents.allocator());
		try (PmrString copy = new PmrString(staged)) {
			for (long at = start; at < end; at += Text.PIECE) {
				copy.append(text, (int) at, (int) Math.min(at + Text.PIECE, end));
			}
			return replace(from, to, copy);
		}
	}

	/** Removes all text. */
	public void clear() {
		this.contents.clear();
	}

	/** Returns where some text first occurs at or after an index, or -1. */
	public int indexOf(CharSequence text, int from) {
		int last = length() - text.length();
		for (long start = Math.clamp(from, 0, length()); start <= last; start++) {
			int matched = 0;
			while (matched < text.length() && Text.get(this.contents, start + matched) == text.charAt(matched)) {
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
		for (long start = 0; start < length(); start += Text.PIECE) {
			writer.write(subSequence((int) start, (int) Math.min(start + Text.PIECE, length())));
		}
		writer.flush();
	}

	@Override
	public int compareTo(PmrString other) {
		int common = Math.min(length(), other.length());
		for (int i = 0; i < common; i++) {
			int difference = Text.get(this.contents, i) - Text.get(other.contents, i);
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

}
