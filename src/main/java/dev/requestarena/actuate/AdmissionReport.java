package dev.requestarena.actuate;

import java.util.List;

import dev.requestarena.web.AdmissionStatistics;

import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** The {@code admission} part: reservations, and the requests that wait for one. */
record AdmissionReport(long capacityBytes, long grantedBytes, int queued, int maxQueued, long admitted, long timedOut,
		long turnedAway, long lapsed, List<RequestReport> queue) implements OperationResponseBody {

	static AdmissionReport of(AdmissionStatistics admission, int maxListed) {
		return new AdmissionReport(admission.capacityBytes(), admission.grantedBytes(), admission.queue().size(),
				admission.maxQueued(), admission.admitted(), admission.timedOut(), admission.turnedAway(),
				admission.lapsed(), admission.queue().stream().limit(maxListed).map(RequestReport::of).toList());
	}

}
