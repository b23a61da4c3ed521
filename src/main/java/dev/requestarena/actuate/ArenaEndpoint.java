package dev.requestarena.actuate;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaMonitor;

/**
 * The {@code arena} actuator endpoint. Its contract is the JSON that it serves. Any
 * thread may call it, and it lives as long as the application.
 */
@Endpoint(id = "arena", defaultAccess = Access.READ_ONLY)
public final class ArenaEndpoint {

	private final Map<String, Supplier<OperationResponseBody>> parts = new LinkedHashMap<>();

	private final ChunkPool pool;

	/**
	 * Creates the endpoint.
	 * @param maxListed how many live or queued requests to list
	 */
	public ArenaEndpoint(ChunkPool pool, ArenaMonitor monitor, ArenaRoutes routes, int maxListed) {
		this(pool, monitor, routes, maxListed, Map.of());
	}

	/**
	 * Creates the endpoint with further parts, such as the heap guard's.
	 * @param maxListed how many live or queued requests to list
	 * @param moreParts what reads each further part, by its name
	 */
	public ArenaEndpoint(ChunkPool pool, ArenaMonitor monitor, ArenaRoutes routes, int maxListed,
			Map<String, Supplier<OperationResponseBody>> moreParts) {
		this.pool = pool;
		this.parts.put("requests", () -> RequestsReport.of(monitor, maxListed));
		this.parts.put("admission", () -> AdmissionReport.of(monitor.admission(), maxListed));
		this.parts.put("spool", () -> SpoolReport.of(monitor.spool()));
		this.parts.put("heap", () -> HeapReport.of(monitor));
		this.parts.put("outside", () -> OutsideReport.of(monitor));
		this.parts.put("pool", () -> PoolReport.of(pool.poolStatistics()));
		this.parts.put("upstream", () -> UpstreamReport.of(pool));
		this.parts.put("routes", () -> routes.report(pool.limitBytes(), monitor.bytesPerBodyByte()));
		this.parts.putAll(moreParts);
	}

	/** Reads every part, one after the other. */
	@ReadOperation
	public Map<String, Object> report() {
		Map<String, Object> report = new LinkedHashMap<>();
		this.parts.forEach((name, part) -> report.put(name, part.get()));
		return OperationResponseBody.of(report);
	}

	/** Reads one part, or returns {@code null} if none has that name. */
	@ReadOperation
	public @Nullable OperationResponseBody part(@Selector String part) {
		Supplier<OperationResponseBody> reader = this.parts.get(part);
		return (reader != null) ? reader.get() : null;
	}

	/** Gives every idle chunk back to the operating system. */
	@WriteOperation
	public Map<String, Long> trim() {
		return OperationResponseBody.of(Map.of("freedBytes", this.pool.trim()));
	}

}
