package dev.requestarena.json.internal.scan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds which of some strings stands in the input: a member's name, or an enum's. */
final class NameTable {

	static final int UNKNOWN = -1;

	/** After so many, decoding the string and looking it up is cheaper. */
	private static final int GUESSES = 12;

	private final Name[] names;

	private final Map<String, Integer> places = new HashMap<>();

	NameTable(List<String> texts) {
		this.names = texts.stream().map(Name::new).toArray(Name[]::new);
		texts.forEach((text) -> this.places.put(text, this.places.size()));
	}

	/**
	 * Returns the place of the string at a position, trying a guess first, and sets
	 * {@link JsonScanner#after}.
	 */
	int find(JsonScanner in, int position, int guess) {
		if (guess < this.names.length) {
			int end = this.names[guess].passAt(in, position);
			if (end >= 0) {
				in.after = end;
				return guess;
			}
		}
		return search(in, position, guess);
	}

	Name get(int place) {
		return this.names[place];
	}

	private int search(JsonScanner in, int position, int guess) {
		for (int i = 1, place = guess; i <= Math.min(GUESSES, this.names.length); i++) {
			place = (place + 1 < this.names.length) ? place + 1 : 0;
			in.after = this.names[place].passAt(in, position);
			if (in.after >= 0) {
				return place;
			}
		}
		in.after = in.string.scan(position);
		return (in.after >= 0) ? this.places.getOrDefault(in.string.text(), UNKNOWN) : UNKNOWN;
	}

}
