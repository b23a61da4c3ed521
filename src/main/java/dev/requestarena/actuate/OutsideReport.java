package dev.requestarena.actuate;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

import dev.requestarena.memory.LeakStatistics;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.ResourceStatistics;
import dev.requestarena.web.ArenaMonitor;

/**
 * The {@code outside} part: what threads hold of the default resource outside any
 * request, and what in the whole JVM was dropped unclosed and has been freed since.
 */
record OutsideReport(long heldBytes, long peakBytes, long refusals, long leaks,
		long leakedBytes) implements OperationResponseBody {

	static OutsideReport of(ArenaMonitor monitor) {
		ResourceStatistics outside = monitor.outsideRequests();
		LeakStatistics leaks = MemoryResources.leakStatistics();
		return new OutsideReport(outside.heldBytes(), outside.peakHeldBytes(), outside.refusals(), leaks.leaks(),
				leaks.leakedBytes());
	}

}
