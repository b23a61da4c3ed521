package dev.requestarena.actuate;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

import dev.requestarena.web.ArenaMonitor;

/**
 * The {@code heap} part: the limit on bodies that are bound on the heap. Its bytes are
 * estimates.
 */
record HeapReport(boolean limited, long limitBytes, long usedBytes, long peakBytes, int queued, long admitted,
		long tooLarge, long notAdmitted) implements OperationResponseBody {

	static HeapReport of(ArenaMonitor monitor) {
		return monitor.heap()
			.map((heap) -> new HeapReport(true, heap.limitBytes(), heap.usedBytes(), heap.peakBytes(), heap.queued(),
					heap.admitted(), heap.tooLarge(), heap.notAdmitted()))
			.orElse(new HeapReport(false, 0, 0, 0, 0, 0, 0, 0));
	}

}
