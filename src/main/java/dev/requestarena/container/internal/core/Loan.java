package dev.requestarena.container.internal.core;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.derive.DerivedType;

/** A mutable element that a container has handed out, and where it belongs. */
public final class Loan {

	final Contents lender;

	final Object value;

	private final ElementType<Object> type;

	/** What finds a table's entry again, once it has moved. */
	private final @Nullable Object key;

	/** In the container's own terms. */
	private long position;

	/** The container's version when the position was last known. */
	private int version;

	/** Whether it is being settled, which may enter its container. */
	private boolean busy;

	@SuppressWarnings("unchecked")
	public <T> Loan(Contents lender, long position, @Nullable Object key, ElementType<T> type, T value) {
		this.lender = lender;
		this.position = position;
		this.version = lender.version;
		this.key = key;
		this.type = (ElementType<Object>) type;
		this.value = value;
	}

	public long position() {
		return this.position;
	}

	public @Nullable Object key() {
		return this.key;
	}

	/** Tells whether the container has changed since the position was last set. */
	public boolean mayHaveMoved() {
		return this.version != this.lender.version;
	}

	public void moveTo(long position) {
		this.position = position;
		this.version = this.lender.version;
	}

	/** Returns the element's slot, or 0 if the element has gone. */
	long slot() {
		boolean wasBusy = this.busy;
		this.busy = true;
		try {
			return this.lender.isCurrent() ? this.lender.slotOf(this) : 0;
		}
		finally {
			this.busy = wasBusy;
		}
	}

	/**
	 * Writes the value back if it has changed, and tells whether its element is there.
	 */
	boolean settle() {
		if (this.busy) {
			return true;
		}
		this.busy = true;
		try {
			long slot = slot();
			if (slot != 0 && !DerivedType.holds(this.type, this.lender.store, slot, this.value)) {
				DerivedType.update(this.type, this.lender.store, slot, this.value);
			}
			return slot != 0;
		}
		finally {
			this.busy = false;
		}
	}

}
