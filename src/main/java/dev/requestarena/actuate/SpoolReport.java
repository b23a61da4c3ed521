package dev.requestarena.actuate;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

import dev.requestarena.web.SpoolStatistics;

/** The {@code spool} part: bodies that have been received ahead of their admission. */
record SpoolReport(long limitBytes, long memoryBytes, long fileBytes, int bodies, long received,
		long streamed) implements OperationResponseBody {

	static SpoolReport of(SpoolStatistics spool) {
		return new SpoolReport(spool.limitBytes(), spool.memoryBytes(), spool.fileBytes(), spool.bodies(),
				spool.received(), spool.streamed());
	}

}
