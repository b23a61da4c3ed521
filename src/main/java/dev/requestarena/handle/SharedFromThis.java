package dev.requestarena.handle;

/**
 * A base for objects that hand out owners of themselves: C++'s
 * {@code enable_shared_from_this}. It takes effect when a {@link SharedPtr} adopts the
 * object, and lasts until the last owner goes. Any thread may use it.
 *
 * @param <T> the subclass itself
 */
public abstract class SharedFromThis<T extends SharedFromThis<T>> {

	private volatile WeakPtr<?> self = WeakPtr.empty();

	/** For subclasses. */
	protected SharedFromThis() {
	}

	final synchronized void ownedBy(WeakPtr<?> owner) {
		if (this.self.isExpired()) {
			this.self = owner;
		}
	}

	/** Returns a weak pointer to this object, which is expired unless it has an owner. */
	@SuppressWarnings("unchecked")
	public final WeakPtr<T> weakFromThis() {
		return (WeakPtr<T>) this.self;
	}

	/**
	 * Returns a further owner of this object.
	 * @throws IllegalStateException if no shared pointer owns it
	 */
	public final SharedPtr<T> sharedFromThis() {
		SharedPtr<T> owner = weakFromThis().lock();
		if (owner.isEmpty()) {
			throw new IllegalStateException("No SharedPtr owns this " + getClass().getName());
		}
		return owner;
	}

}
