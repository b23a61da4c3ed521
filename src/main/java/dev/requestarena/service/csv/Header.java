package dev.requestarena.service.csv;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The names of the columns of a file or a reply. Immutable.
 *
 * @param names as they are spelt, blank ones included
 * @param line where they are, or 0 if they were made up
 * @param owner what has the columns, for a message
 * @param hint what to do about a name that is none of them
 */
public record Header(List<String> names, long line, String owner, String hint) {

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
			throw TableException
				.badParameter("The name " + TableException.quote(name) + " is ambiguous: columns " + (found[0] + 1)
						+ " and " + (found[1] + 1) + " both have it. Rename one of them.")
				.with("columns", columns);
		}
		throw TableException
			.badParameter("The " + this.owner + " has no column " + TableException.quote(name) + ". " + this.hint
					+ (name.contains(":") ? " A sort key may end in :num, :date or :text, and :asc or :desc." : "")
					+ (name.contains(",") ? " To name several columns, repeat the parameter." : ""))
			.with("columns", columns);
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
