package dev.requestarena.memory.internal.origin;

import java.util.function.Predicate;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.MemoryResource;

/** Asks a resource, from outside its package, what it does not tell its users. */
public final class Origins {

	private static @Nullable Predicate<MemoryResource> freesAfterScope;

	private Origins() {
	}

	/** For {@link MemoryResource}, as it is initialised. */
	public static void provide(Predicate<MemoryResource> answer) {
		freesAfterScope = (freesAfterScope != null) ? freesAfterScope : answer;
	}

	/**
	 * Tells whether a resource is known to free its blocks only once their scope has
	 * closed.
	 */
	public static boolean freesAfterScope(@Nullable MemoryResource origin) {
		return origin != null && freesAfterScope != null && freesAfterScope.test(origin);
	}

}
