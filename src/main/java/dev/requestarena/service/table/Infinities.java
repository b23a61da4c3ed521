package dev.requestarena.service.table;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrHashMap;

/**
 * Which groups of a column hold an infinite value, and what that makes of their results.
 */
final class Infinities {

	private static final long PLUS = 1;

	private static final long MINUS = 2;

	private final PmrHashMap<Long, Long> signs;

	Infinities(Workspace space) {
		this.signs = space.container((allocator) -> new PmrHashMap<>(ElementTypes.LONG, ElementTypes.LONG, allocator));
	}

	/** Takes in one, and tells whether its group now has both. */
	boolean add(long group, int sign) {
		long seen = this.signs.getLong(group, 0) | ((sign > 0) ? PLUS : MINUS);
		this.signs.putLong(group, seen);
		return seen == (PLUS | MINUS);
	}

	boolean isEmpty() {
		return this.signs.isEmpty();
	}

	/** Returns a result, or {@code null} where the finite values decide it. */
	@Nullable String result(long group, Operation operation, boolean anyFinite) {
		long seen = this.signs.getLong(group, 0);
		long deciding = (operation == Operation.MIN) ? MINUS : (operation == Operation.MAX) ? PLUS : seen;
		long sign = ((seen & deciding) != 0) ? deciding : anyFinite ? 0 : seen;
		return (sign == 0) ? null : (sign == PLUS) ? "Inf" : "-Inf";
	}

}
