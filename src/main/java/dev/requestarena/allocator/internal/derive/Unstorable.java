package dev.requestarena.allocator.internal.derive;

import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;

/** The refusal of a value, which gathers the path to it as it passes each field. */
public final class Unstorable extends IllegalArgumentException {

	/** So many fields are named at each end of a long path. */
	private static final int ENDS = 4;

	private final String reason;

	private final List<String> path = new ArrayList<>();

	public Unstorable(String reason) {
		this(reason, null);
	}

	Unstorable(String reason, @Nullable Throwable cause) {
		super(cause);
		this.reason = reason;
	}

	Unstorable within(String field) {
		if (!GenericValues.isOwnField(field)) {
			this.path.addFirst(field);
		}
		return this;
	}

	@Override
	public String getMessage() {
		List<String> shown = new ArrayList<>(this.path);
		if (shown.size() > 2 * ENDS) {
			shown.subList(ENDS, shown.size() - ENDS).clear();
			shown.add(ENDS, "...");
		}
		return "Cannot store " + (shown.isEmpty() ? "the element" : String.join(" > ", shown)) + ": " + this.reason;
	}

}
