package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

/**
 * The lifetimes that must end when one scope does. They are found by the scope of the
 * memory, not by the chain of resources, so the link holds through any wrapper and for a
 * buffer from a JDK arena. Only nested resources come here.
 */
final class Dependents {

	/**
	 * A close action cannot be taken off a scope, so each scope gets one, shared by all
	 * its dependents. This map's monitor guards every instance too.
	 */
	private static final Map<MemorySegment.Scope, Dependents> BY_SCOPE = new WeakHashMap<>();

	private final Set<Lifetime> lifetimes = new HashSet<>();

	private boolean ended;

	private Dependents() {
	}

	static void add(MemorySegment.Scope parent, Lifetime dependent) {
		synchronized (BY_SCOPE) {
			Dependents dependents = BY_SCOPE.get(parent);
			if (dependents == null) {
				dependents = new Dependents();
				NativeMemory.onClose(parent, dependents::endAll);
				BY_SCOPE.put(parent, dependents);
			}
			if (dependents.ended) {
				throw parentEnded();
			}
			dependents.lifetimes.add(dependent);
		}
	}

	static void remove(MemorySegment.Scope parent, Lifetime dependent) {
		synchronized (BY_SCOPE) {
			Dependents dependents = BY_SCOPE.get(parent);
			if (dependents != null) {
				dependents.lifetimes.remove(dependent);
			}
		}
	}

	/**
	 * Ends the dependents of a scope whose close action did not, or will never, finish.
	 */
	static void endAll(MemorySegment.Scope parent) {
		Dependents dependents;
		synchronized (BY_SCOPE) {
			dependents = BY_SCOPE.get(parent);
		}
		if (dependents != null) {
			dependents.endAll();
		}
	}

	private void endAll() {
		List<Lifetime> remaining;
		synchronized (BY_SCOPE) {
			this.ended = true;
			remaining = List.copyOf(this.lifetimes);
		}
		remaining.forEach(Lifetime::endWithParent);
	}

	static IllegalStateException parentEnded() {
		return new IllegalStateException("The memory under this resource has been released");
	}

}
