package dev.requestarena.json.internal.scan;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.AllocationException;

/** What the lane does when a constructor, a setter or a container throws. */
final class UserCode {

	private UserCode() {
	}

	/**
	 * Lets Jackson try the same, and report the failure in its own words. A refusal of
	 * memory goes on its way, since asking again would count it twice.
	 */
	static void leaveToJackson(Throwable failure) {
		if (failure instanceof AllocationException refusal) {
			throw refusal;
		}
		if (failure instanceof VirtualMachineError error) {
			throw error;
		}
	}

	static @Nullable Object failed(JsonScanner in, Throwable failure) {
		leaveToJackson(failure);
		return ValueReader.miss(in);
	}

}
