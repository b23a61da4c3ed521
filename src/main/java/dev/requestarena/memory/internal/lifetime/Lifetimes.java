package dev.requestarena.memory.internal.lifetime;

import java.lang.foreign.MemorySegment;

import org.jspecify.annotations.Nullable;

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
	 * @param freedAfterScope as for {@link Lifetime#bind}
	 * @param preferShared the kind of lifetime for a chunk that leaves the choice open
	 */
	public MemorySegment bind(MemorySegment chunk, boolean freedAfterScope, boolean preferShared) {
		if (!chunk.isNative() || chunk.isReadOnly()) {
			throw new IllegalArgumentException("A resource needs writable native memory, but was given " + chunk);
		}
		if (Lifetime.isEndless(chunk) ? preferShared : Lifetime.isShared(chunk)) {
			if (this.shared == null) {
				this.shared = Lifetime.shared(this.owner);
			}
			return this.shared.bind(chunk, freedAfterScope);
		}
		if (!chunk.isAccessibleBy(Thread.currentThread())) {
			throw new WrongThreadException("The memory under this resource is confined to another thread");
		}
		if (this.confined == null) {
			this.confined = Lifetime.confined(this.owner);
		}
		return this.confined.bind(chunk, freedAfterScope);
	}

	/**
	 * Does the same for a shared chunk that is wanted by this thread alone.
	 * @param lender the lifetimes of the resource that it came from
	 * @return nothing if its memory cannot be confined
	 */
	public @Nullable MemorySegment bindConfined(MemorySegment chunk, Lifetimes lender) {
		// The lender is not locked, but the host checks that the chunk is its own.
		Lifetime host = lender.shared;
		if (host == null || (this.confined == null && !host.canHost(chunk))) {
			return null;
		}
		if (this.confined == null) {
			this.confined = Lifetime.confined(this.owner);
		}
		return this.confined.bindAsGuest(chunk, host);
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
