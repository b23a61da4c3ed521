package dev.requestarena.bench;

/** Stops a benchmark whose answer differs from the reference. */
public final class Results {

	private Results() {
	}

	public static void checkEqual(String what, Object expected, Object actual) {
		if (!expected.equals(actual)) {
			throw new IllegalStateException(what + " gave " + brief(actual) + " instead of " + brief(expected));
		}
	}

	private static String brief(Object result) {
		String text = String.valueOf(result);
		return (text.length() > 300) ? text.substring(0, 300) + "... (" + text.length() + " characters)" : text;
	}

}
