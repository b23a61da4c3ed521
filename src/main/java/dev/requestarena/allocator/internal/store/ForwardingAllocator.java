package dev.requestarena.allocator.internal.store;

import dev.requestarena.allocator.Allocator;

/** An allocator whose memory is that of another. */
public interface ForwardingAllocator {

	Allocator<?> origin();

}
