package dev.requestarena.actuate;

import java.util.List;

import dev.requestarena.memory.ChunkPoolStatistics;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The {@code pool} part: the chunks that all requests share. */
record PoolReport(long inUseBytes, long idleBytes, long reservedBytes,
		List<ChunkPoolStatistics.SizeClass> sizeClasses) implements OperationResponseBody {

	static PoolReport of(ChunkPoolStatistics pool) {
		return new PoolReport(pool.inUseBytes(), pool.idleBytes(), pool.reservedBytes(), pool.sizeClasses());
	}

	/** Idle chunks are left out, since any request can have their room. */
	double shareOf(long totalLimit) {
		return (this.inUseBytes + this.reservedBytes) / (double) Math.max(totalLimit, 1);
	}

}
