package dev.requestarena.actuate;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ResourceStatistics;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The {@code upstream} part: native memory taken from the operating system. */
record UpstreamReport(long limitBytes, long heldBytes, long peakBytes, long allocations,
		long deallocations) implements OperationResponseBody {

	static UpstreamReport of(ChunkPool pool) {
		ResourceStatistics upstream = pool.upstreamStatistics();
		return new UpstreamReport(pool.limitBytes(), upstream.heldBytes(), upstream.peakHeldBytes(),
				upstream.allocations(), upstream.deallocations());
	}

}
