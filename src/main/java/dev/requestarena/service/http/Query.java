package dev.requestarena.service.http;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.requestarena.service.csv.TableException;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a URL, in order. The servlet API cannot supply them: curl labels a
 * body as a form, and {@code getParameter} would then consume it.
 */
final class Query {

	private final List<Map.Entry<String, String>> parameters = new ArrayList<>();

	Query(@Nullable String raw, List<String> known) {
		for (String pair : (raw != null) ? raw.split("&", -1) : new String[0]) {
			if (pair.isEmpty()) {
				continue;
			}
			String[] parts = pair.split("=", 2);
			String name = decode(parts[0]);
			if (!known.contains(name)) {
				throw TableException.badParameter("There is no parameter " + TableException.quote(name)
						+ ". This endpoint takes " + String.join(", ", known) + ".");
			}
			this.parameters.add(Map.entry(name, (parts.length > 1) ? decode(parts[1]) : ""));
		}
	}

	private static String decode(String text) {
		try {
			return URLDecoder.decode(text, StandardCharsets.UTF_8);
		}
		catch (IllegalArgumentException ex) {
			throw TableException
				.badParameter(TableException.quote(text) + " is not percent-encoded. Write a percent sign as %25.");
		}
	}

	List<Map.Entry<String, String>> parameters() {
		return this.parameters;
	}

	List<String> all(String name) {
		return this.parameters.stream().filter((each) -> each.getKey().equals(name)).map(Map.Entry::getValue).toList();
	}

	@Nullable String single(String name) {
		List<String> values = all(name);
		if (values.size() > 1) {
			throw TableException.badParameter("The parameter " + name + " is given more than once. Give it once.");
		}
		return values.isEmpty() ? null : values.getFirst();
	}

	boolean flag(String name) {
		return Boolean.parseBoolean(choice(name, "true", "false"));
	}

	/**
	 * Returns one of some words, in lower case, or nothing if the parameter is absent.
	 */
	@Nullable String choice(String name, String... words) {
		return meaning(name, single(name), Stream.of(words).collect(Collectors.toMap((word) -> word, (word) -> word)),
				String.join(" or ", words));
	}

	static <T> @Nullable T meaning(String name, @Nullable String value, Map<String, T> words, String expected) {
		if (value != null && !words.containsKey(value.toLowerCase(Locale.ROOT))) {
			throw invalid(name, value, expected);
		}
		return (value != null) ? words.get(value.toLowerCase(Locale.ROOT)) : null;
	}

	long number(String name, long least, long absent) {
		String value = single(name);
		if (value == null) {
			return absent;
		}
		try {
			if (Long.parseLong(value) >= least) {
				return Long.parseLong(value);
			}
		}
		catch (NumberFormatException ex) {
			// The same message serves.
		}
		throw invalid(name, value, "a whole number from " + least);
	}

	private static TableException invalid(String name, String value, String expected) {
		return TableException.badParameter(
				"The parameter " + name + " must be " + expected + ", but is " + TableException.quote(value) + ".");
	}

}
