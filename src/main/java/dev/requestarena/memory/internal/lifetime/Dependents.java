package dev.requestarena.memory.internal.lifetime;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;

import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * What must end when one scope does. Dependents are found by the scope of the memory, not
 * by the chain of resources, so the link holds through any wrapper and for a buffer from
 * a JDK arena. They are held weakly, as one that is unreachable has no access to end.
 */
public final class Dependents {

	/**
	 * A close action cannot be taken off a scope, so all its dependents share them. This
	 * map's monitor guards every instance too.
	 */
	private static final Map<MemorySegment.Scope, Dependents> BY_SCOPE = new WeakHashMap<>();

	private final Set<Dependent> members = Collections.newSetFromMap(new WeakHashMap<>(2));

	/** The addresses of the chunks that a close action is known to precede. */
	private final Set<Long> preceded = new HashSet<>();

	private boolean ended;

	private Dependents() {
	}

	/**
	 * Makes something end with a scope, in no defined order with the scope's other close
	 * actions.
	 * @throws IllegalStateException if the scope has ended
	 */
	public static void add(MemorySegment.Scope parent, Dependent dependent) {
		synchronized (BY_SCOPE) {
			of(parent).members.add(dependent);
		}
	}

	/**
	 * Makes the dependents end before a chunk is freed. A JDK arena frees each chunk by a
	 * close action, and runs the newest action first, so every chunk needs a later one.
	 */
	static void endBeforeFreeing(MemorySegment chunk) {
		synchronized (BY_SCOPE) {
			Dependents dependents = of(chunk.scope());
			if (dependents.preceded.add(chunk.address())) {
				NativeMemory.onClose(chunk.scope(), dependents::endAll);
			}
		}
	}

	private static Dependents of(MemorySegment.Scope parent) {
		Dependents dependents = BY_SCOPE.get(parent);
		if (!parent.isAlive() || (dependents != null && dependents.ended)) {
			throw new IllegalStateException("The memory under this block has been released");
		}
		if (dependents == null) {
			dependents = new Dependents();
			NativeMemory.onClose(parent, dependents::endAll);
			BY_SCOPE.put(parent, dependents);
		}
		return dependents;
	}

	/** Undoes {@link #add}. */
	public static void remove(MemorySegment.Scope parent, Dependent dependent) {
		synchronized (BY_SCOPE) {
			Dependents dependents = BY_SCOPE.get(parent);
			if (dependents != null) {
				dependents.members.remove(dependent);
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
		List<Dependent> remaining;
		synchronized (BY_SCOPE) {
			this.ended = true;
			remaining = new ArrayList<>(this.members);
		}
		remaining.forEach(Dependent::endWithParent);
		synchronized (BY_SCOPE) {
			this.members.clear();
		}
	}

}
