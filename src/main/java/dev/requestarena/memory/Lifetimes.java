package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

/**
 * The lifetimes of one resource's blocks between two releases: a confined one, a shared
 * one, or both. A chunk whose own scope can end gets the lifetime of the same kind, so
 * that whichever thread ends the parent can also end the child. The resource guards it.
 */
final class Lifetimes {

	/** Never started, so only unconfined memory is accessible by it. */
	private static final Thread STRANGER = Thread.ofVirtual().inheritInheritableThreadLocals(false).unstarted(() -> {
	});

	private @Nullable Lifetime confined;

	private @Nullable Lifetime shared;

	/**
	 * Returns the chunk's memory, usable until {@link #end()}.
	 * @param preferShared the kind of lifetime for a chunk that leaves the choice open
	 */
	MemorySegment bind(MemorySegment chunk, boolean preferShared) {
		if (!chunk.isNative() || chunk.isReadOnly()) {
			throw new IllegalArgumentException("A resource needs writable native memory, but was given " + chunk);
		}
		if (Lifetime.isEndless(chunk) ? preferShared : chunk.isAccessibleBy(STRANGER)) {
			if (this.shared == null) {
				this.shared = Lifetime.shared();
			}
			return this.shared.bind(chunk);
		}
		if (!chunk.isAccessibleBy(Thread.currentThread())) {
			throw new WrongThreadException("The memory under this resource is confined to another thread");
		}
		if (this.confined == null) {
			this.confined = Lifetime.confined();
		}
		return this.confined.bind(chunk);
	}

	void unbind(MemorySegment chunk) {
		if (!Lifetime.isEndless(chunk)) {
			Lifetime lifetime = chunk.isAccessibleBy(STRANGER) ? this.shared : this.confined;
			if (lifetime != null) {
				lifetime.unbind(chunk);
			}
		}
	}

	boolean hasShared() {
		return this.shared != null;
	}

	/** Throws if a parent's end has taken blocks with it. */
	void checkAlive() {
		if ((this.confined != null && !this.confined.isAlive()) || (this.shared != null && !this.shared.isAlive())) {
			throw Dependents.parentEnded();
		}
	}

	void endConfined() {
		if (this.confined != null) {
			this.confined.end();
			this.confined = null;
		}
	}

	/** Ends every block. Later chunks start new lifetimes. */
	void end() {
		endConfined();
		if (this.shared != null) {
			this.shared.end();
			this.shared = null;
		}
	}

}
