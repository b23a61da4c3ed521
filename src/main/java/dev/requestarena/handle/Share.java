package dev.requestarena.handle;

import java.util.function.Function;

/**
 * What a weak pointer holds, and a shared one beside its target.
 *
 * @param view makes the handle's pointer of the owned value; for an alias, it leads to a
 * part of that
 */
record Share<T>(Ownership ownership, Function<Pointer<?>, Pointer<T>> view) {

	/** A share that keeps its value. */
	record Held<T>(Share<T> share, Target<?> target) {

		Pointer<T> pointer() {
			return this.share.view().apply(this.target);
		}

	}

}
