package dev.requestarena.json.internal.scan;

import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

import static dev.requestarena.json.internal.scan.JsonScanner.MISS;

/** The members that an object may have, and the way from one to the next in the input. */
final class Members {

	/** The members that have been seen are the bits of a {@code long}. */
	static final int MOST = Long.SIZE;

	/** In place of a member's number: its value is of no interest. */
	static final int SKIPPED = -1;

	/** In place of a member's number: Jackson must see it. */
	static final int REFUSED = -2;

	final Member[] all;

	private final NameTable names;

	/** The member for each name. Their own names come first, and then the others. */
	private final int[] numbers;

	private final int unknown;

	Members(List<Member> all, List<OtherName> others, boolean skipsUnknown) {
		List<OtherName> named = new ArrayList<>();
		all.forEach((member) -> named.add(new OtherName(member.name(), named.size())));
		named.addAll(others);
		this.all = all.toArray(Member[]::new);
		this.names = new NameTable(named.stream().map(OtherName::name).toList());
		this.numbers = named.stream().mapToInt(OtherName::number).toArray();
		this.unknown = skipsUnknown ? SKIPPED : REFUSED;
	}

	/**
	 * Goes from a child to the first known member from there on, and returns its number.
	 * {@link JsonScanner#after} is then its value's position. Otherwise it returns what
	 * {@link JsonScanner#following} gave. A repeated member is a miss.
	 */
	int seek(JsonScanner in, int from, int previous, long seen) {
		int child = from;
		while (child >= 0) {
			int place = this.names.find(in, child, previous + 1);
			int number = (place != NameTable.UNKNOWN) ? this.numbers[place] : this.unknown;
			int value = in.valueAfter(in.after);
			if (value < 0 || number == REFUSED) {
				return MISS;
			}
			if (number != SKIPPED) {
				in.after = value;
				return ((seen & (1L << number)) == 0) ? number : MISS;
			}
			child = in.following(in.skip(value), '}');
		}
		return child;
	}

	/** Does what {@link #seek} does, from the end of the previous member's value. */
	int seekAfter(JsonScanner in, int end, int previous, long seen) {
		int guess = previous + 1;
		if (guess < this.all.length && (seen & (1L << guess)) == 0 && this.names.get(guess).followsAt(in, end)) {
			return guess;
		}
		return seek(in, in.following(end, '}'), previous, seen);
	}

	/** Returns the members that are not among those seen. */
	long without(long seen) {
		return ~seen & ((this.all.length < MOST) ? (1L << this.all.length) - 1 : -1);
	}

	/**
	 * One member.
	 *
	 * @param ifNull its value for a null, or {@link ValueReader#UNDECIDED}
	 * @param ifAbsent its value when it is left out, or {@link ValueReader#UNDECIDED}
	 */
	record Member(String name, ValueReader reader, @Nullable Object ifNull, @Nullable Object ifAbsent) {
	}

	/** An alias, or a name that is ignored. */
	record OtherName(String name, int number) {
	}

}
