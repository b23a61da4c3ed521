package dev.requestarena.actuate;

import java.util.List;

import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.RequestStatistics;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The {@code requests} part: those that allocated, reserved or were refused. */
record RequestsReport(long active, long completed, long usedBytes, Refused refused,
		List<RequestReport> live) implements OperationResponseBody {

	static RequestsReport of(ArenaMonitor monitor, int maxListed) {
		RequestStatistics requests = monitor.statistics();
		return new RequestsReport(requests.active(), requests.completed(), requests.usedBytes(),
				new Refused(requests.refusedOverLimit(), requests.refusedPoolFull()),
				monitor.liveRequests(maxListed).stream().map(RequestReport::of).toList());
	}

}
