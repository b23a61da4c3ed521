package dev.requestarena.handle;

/**
 * Access to one value that something else owns. Each call is atomic, on any thread that
 * may use the value's memory. Once the value or its memory has ended, every call throws
 * {@link IllegalStateException}.
 *
 * @param <T> the type of the value
 */
public interface Pointer<T> {

	/**
	 * Reads the value. A container in an allocator's memory is read as a view, under the
	 * rules of containers; any other element as a copy.
	 */
	T get();

	/**
	 * Replaces the value. If that fails, the old one stays.
	 * @throws UnsupportedOperationException if the value was adopted, or is an alias
	 */
	void set(T value);

}
