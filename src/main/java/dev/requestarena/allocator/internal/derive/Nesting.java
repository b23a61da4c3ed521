package dev.requestarena.allocator.internal.derive;

import java.util.ArrayList;
import java.util.List;

/** The objects that a thread is within, as it walks a value of a recursive type. */
public final class Nesting {

	/** Each level takes stack to store and to read, and half of a usual 1 MB must do. */
	public static final int MAX_DEPTH = 200;

	/** Of JDK classes only, so that a pooled thread keeps no class loader. */
	private static final ThreadLocal<List<Object>> PATH = ThreadLocal.withInitial(ArrayList::new);

	private Nesting() {
	}

	/**
	 * Steps into an object.
	 * @return the path, whose last the caller removes when it is done
	 * @throws Unstorable if it is within itself, or too deep
	 */
	@SuppressWarnings("ReferenceEquality")
	public static List<Object> enter(Object value) {
		List<Object> path = PATH.get();
		for (int i = 0; i < path.size(); i++) {
			if (path.get(i) == value) {
				throw cycle(value.getClass().getSimpleName());
			}
		}
		if (path.size() >= MAX_DEPTH) {
			throw tooDeep("more than " + MAX_DEPTH + " objects deep");
		}
		path.add(value);
		return path;
	}

	public static Unstorable cycle(String holder) {
		return new Unstorable("it leads back to the " + holder + " that holds it, and a cycle cannot be copied. "
				+ "Keep an id in place of the reference back, or store a class without it");
	}

	static Unstorable tooDeep(String how) {
		return new Unstorable("it is nested " + how + ". Keep a long chain as a list, or as elements with ids");
	}

}
