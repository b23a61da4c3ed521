package dev.requestarena.allocator.internal.store;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ScopedAllocatorAdaptor;

/** An allocator whose memory is that of another. */
public interface ForwardingAllocator {

	Allocator<?> origin();

	/** Returns the allocator that does the work, behind any rebinding or adaptor. */
	static Allocator<?> originOf(Allocator<?> allocator) {
		return switch (allocator) {
			case ScopedAllocatorAdaptor<?> adaptor -> originOf(adaptor.outerAllocator());
			case ForwardingAllocator forwarding -> originOf(forwarding.origin());
			default -> allocator;
		};
	}

}
