package dev.requestarena.json.internal.scan;

/** Says why a type stays with Jackson. It never leaves this package. */
final class NotPlainException extends RuntimeException {

	NotPlainException(String reason) {
		super(reason, null, false, false);
	}

	static void unless(boolean plain, String reason) {
		if (!plain) {
			throw new NotPlainException(reason);
		}
	}

}
