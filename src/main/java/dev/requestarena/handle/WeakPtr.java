package dev.requestarena.handle;

import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Knows a shared value without keeping it alive: C++'s {@code std::weak_ptr}. It is
 * immutable, holds none of an allocator's memory and needs no closing. Any thread may use
 * it, for ever.
 *
 * @param <T> the type of the value
 */
public final class WeakPtr<T> implements SharedHandle {

	private final @Nullable Share<T> share;

	WeakPtr(@Nullable Share<T> share) {
		this.share = share;
	}

	/** Returns a pointer to nothing, which counts as expired. */
	public static <T> WeakPtr<T> empty() {
		return new WeakPtr<>(null);
	}

	/** Tells whether the last owner has gone, or the value's memory has been released. */
	public boolean isExpired() {
		return this.share == null || this.share.ownership().isExpired();
	}

	/** Returns a new owner of the value, or an empty handle if it has expired. */
	public SharedPtr<T> lock() {
		return isExpired() ? SharedPtr.empty() : SharedPtr.retaining(this.share);
	}

	/**
	 * Tells whether both point to nothing, or came from copies of one handle, expired or
	 * not.
	 */
	public boolean pointsToSame(WeakPtr<?> other) {
		return Objects.equals(this.share, other.share);
	}

	@Override
	public long useCount() {
		return (this.share != null) ? this.share.ownership().count() : 0;
	}

	@Override
	public long ownerId() {
		return (this.share != null) ? this.share.ownership().id : 0;
	}

}
