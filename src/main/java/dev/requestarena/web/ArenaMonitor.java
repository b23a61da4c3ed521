package dev.requestarena.web;

import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.requestarena.memory.ResourceStatistics;

/**
 * A read-only view of the arenas of all requests. It is a bean, is safe on any thread and
 * lives as long as the application. Figures of running requests may lag slightly.
 */
public interface ArenaMonitor {

	/** Returns the request counters. */
	RequestStatistics statistics();

	/** Returns up to {@code max} active requests, those that hold most first. */
	List<ArenaUsage> liveRequests(int max);

	/** Returns the admission queue and its counters. */
	AdmissionStatistics admission();

	/**
	 * Returns what threads have taken from the default resource outside any request,
	 * which counts against the total limit too.
	 */
	default ResourceStatistics outsideRequests() {
		return new ResourceStatistics(0, 0, 0, 0, 0, 0);
	}

	/** Returns the state of {@code arena.heap.limit}, if that is set. */
	default Optional<HeapStatistics> heap() {
		return Optional.empty();
	}

	/**
	 * Returns the state of the bodies that have been received ahead of their admission.
	 */
	default SpoolStatistics spool() {
		return new SpoolStatistics(0, 0, 0, 0, 0, 0);
	}

	/**
	 * Returns what binding a body in the arena has needed for each of its bytes, by
	 * method and template.
	 */
	default Map<String, Double> bytesPerBodyByte() {
		return Map.of();
	}

}
