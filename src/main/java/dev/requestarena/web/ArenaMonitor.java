package dev.requestarena.web;

import java.util.List;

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

}
