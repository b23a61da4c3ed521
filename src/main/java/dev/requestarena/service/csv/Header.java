package dev.requestarena.service.csv;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The names of a file's columns. Immutable.
 */
public final class Header {

	private final List<String> names;

	private final String hint;

	Header(List<String> names, String hint) {
		this.names = names;
		this.hint = hint;
	}

	/** Returns every name as the file spells it, blank ones included. */
	public List<String> names() {
		return this.names;
	}

	/** Counts the columns up to the last that has a name. */
	public int namedWidth() {
		int width = this.names.size();
		while (width > 0 && this.names.get(width - 1).trim().isEmpty()) {
			width--;
		}
		return width;
	}

	/**
	 * Finds a column by its exact name, or else ignoring case, surrounding spaces and
	 * Unicode normal form.
	 * @throws TableException unless just one column matches
	 */
	public int indexOf(String name) {
		int[] found = matching(name::equals);
		if (found.length == 0) {
			String folded = fold(name);
			found = matching((each) -> fold(each).equals(folded));
		}
		if (found.length == 1) {
			return found[0];
		}
		List<String> columns = this.names.subList(0, namedWidth());
		if (found.length > 1) {
			throw TableException.badColumn("The name " + TableException.quote(name) + " is ambiguous: columns "
					+ (found[0] + 1) + " and " + (found[1] + 1) + " both have it. Rename one of them.", columns);
		}
		throw TableException.badColumn("The file has no column " + TableException.quote(name) + ". " + this.hint
				+ (name.contains(":") ? " A sort key may end in :num, :date or :text, and :asc or :desc." : "")
				+ (name.contains(",") ? " To name several columns, repeat the parameter." : ""), columns);
	}

	private int[] matching(Predicate<String> test) {
		return IntStream.range(0, this.names.size()).filter((index) -> test.test(this.names.get(index))).toArray();
	}

	static List<String> foldAll(Collection<String> names) {
		return names.stream().map(Header::fold).toList();
	}

	private static String fold(String name) {
		String composed = Normalizer.normalize(name, Normalizer.Form.NFKC).replace("\uFEFF", "").strip();
		return Normalizer.normalize(composed.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT), Normalizer.Form.NFKC);
	}

}
