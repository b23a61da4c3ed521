package dev.requestarena.memory.internal.lifetime;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.MemoryResource;

/**
 * The lifetimes of one resource's blocks between two releases: a confined one, a shared
 * one, or both. A chunk whose own scope can end gets the lifetime of the same kind, so
 * that whichever thread ends the parent can also end the child. The resource guards it.
 */
public final class Lifetimes {

	private final BlockOwner owner;

	private @Nullable Lifetime confined;

	private @Nullable Lifetime shared;

	public Lifetimes(BlockOwner owner) {
		this.owner = owner;
	}

	/**
	 * Returns the chunk's memory, usable until {@link #end()}.
	 * @param origin the resource that the chunk came from, if that is known
	 * @param preferShared the kind of lifetime for a chunk that leaves the choice open
	 */
	public MemorySegment bind(MemorySegment chunk, @Nullable MemoryResource origin, boolean preferShared) {
		if (!chunk.isNative() || chunk.isReadOnly()) {
			throw new IllegalArgumentException("A resource needs writable native memory, but was given " + chunk);
		}
		if (Lifetime.isEndless(chunk) ? preferShared : Lifetime.isShared(chunk)) {
			if (this.shared == null) {
				this.shared = Lifetime.shared(this.owner);
			}
			return this.shared.bind(chunk, origin);
		}
		if (!chunk.isAccessibleBy(Thread.currentThread())) {
			throw new WrongThreadException("The memory under this resource is confined to another thread");
		}
		if (this.confined == null) {
			this.confined = Lifetime.confined(this.owner);
		}
		return this.confined.bind(chunk, origin);
	}

	public void unbind(MemorySegment chunk) {
		if (!Lifetime.isEndless(chunk)) {
			Lifetime lifetime = Lifetime.isShared(chunk) ? this.shared : this.confined;
			if (lifetime != null) {
				lifetime.unbind(chunk);
			}
		}
	}

	public boolean hasShared() {
		return this.shared != null;
	}

	/** Tells whether a parent's end has taken blocks with it. */
	public boolean endedWithParent() {
		return (this.confined != null && !this.confined.isAlive()) || (this.shared != null && !this.shared.isAlive());
	}

	public void endConfined() {
		if (this.confined != null) {
			this.confined.end();
			this.confined = null;
		}
	}

	/** Ends every block. Later chunks start new lifetimes. */
	public void end() {
		endConfined();
		if (this.shared != null) {
			this.shared.end();
			this.shared = null;
		}
	}

}
