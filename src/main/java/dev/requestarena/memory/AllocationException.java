package dev.requestarena.memory;

/**
 * Memory could not be had: C++'s {@code bad_alloc}. The resource that threw it remains
 * usable.
 */
public class AllocationException extends RuntimeException {

	/**
	 * Creates the exception.
	 * @param message what was asked for, and why it failed
	 */
	public AllocationException(String message) {
		super(message);
	}

	/**
	 * Creates the exception from another failure.
	 * @param message what was asked for, and why it failed
	 * @param cause the failure
	 */
	public AllocationException(String message, Throwable cause) {
		super(message, cause);
	}

}
