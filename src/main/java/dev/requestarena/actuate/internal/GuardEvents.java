package dev.requestarena.actuate.internal;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.guard.internal.core.Guard;
import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.guard.internal.core.Verdict;
import jdk.jfr.Category;
import jdk.jfr.DataAmount;
import jdk.jfr.Event;
import jdk.jfr.FlightRecorder;
import jdk.jfr.FlightRecorderListener;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.Period;
import jdk.jfr.StackTrace;
import org.jspecify.annotations.Nullable;

/**
 * Tells the flight recorder what the heap guard sees. It neither starts the recorder nor
 * makes an event before someone else has. Thread-safe.
 */
public final class GuardEvents implements GuardListener, FlightRecorderListener, AutoCloseable {

	private final Guard guard;

	private final Runnable sampler = this::sample;

	private volatile boolean recorderStarted;

	public GuardEvents(Guard guard) {
		this.guard = guard;
		FlightRecorder.addListener(this);
	}

	@Override
	public void recorderInitialized(FlightRecorder recorder) {
		FlightRecorder.addPeriodicEvent(HeapLevel.class, this.sampler);
		this.recorderStarted = true;
	}

	private void sample() {
		Guard.Statistics now = this.guard.statistics();
		HeapLevel event = new HeapLevel();
		event.afterCollectionBytes = now.afterCollectionBytes();
		event.thresholdBytes = now.thresholdBytes();
		event.collections = now.collections();
		event.commit();
	}

	@Override
	public void ended(String method, String route, long allocatedBytes) {
		if (!this.recorderStarted) {
			return;
		}
		HeapUse event = new HeapUse();
		if (event.shouldCommit()) {
			event.method = method;
			event.uri = route;
			event.allocatedBytes = allocatedBytes;
			event.commit();
		}
	}

	@Override
	public void stopped(String method, String route, Verdict verdict, Activity activity) {
		if (!this.recorderStarted) {
			return;
		}
		Stop stop = Stop.of(verdict, activity);
		HeapStop event = new HeapStop();
		event.method = method;
		event.uri = route;
		event.allocatedBytes = verdict.takenBytes();
		event.status = stop.status();
		event.activity = stop.activityName();
		event.heapBytes = verdict.heapBytes();
		event.thresholdBytes = verdict.thresholdBytes();
		event.commit();
	}

	@Override
	public void close() {
		FlightRecorder.removeListener(this);
		if (this.recorderStarted) {
			FlightRecorder.removePeriodicEvent(this.sampler);
		}
	}

	@Name("dev.requestarena.HeapLevel")
	@Label("Heap Level")
	@Category("Request Arena")
	@Period("1 s")
	@StackTrace(false)
	static final class HeapLevel extends Event {

		@Label("After Collection")
		@DataAmount
		long afterCollectionBytes;

		@Label("Threshold")
		@DataAmount
		long thresholdBytes;

		@Label("Collections Started")
		long collections;

	}

	/** The route is in two fields, so that no text is built for each request. */
	@Category("Request Arena")
	abstract static class RequestEvent extends Event {

		@Label("Method")
		@Nullable String method;

		@Label("Route Template")
		@Nullable String uri;

		@Label("Allocated")
		@DataAmount
		long allocatedBytes;

	}

	@Name("dev.requestarena.HeapUse")
	@Label("Heap Use")
	@StackTrace(false)
	static final class HeapUse extends RequestEvent {

	}

	/** Its stack trace shows the code that was stopped. */
	@Name("dev.requestarena.HeapStop")
	@Label("Heap Stop")
	static final class HeapStop extends RequestEvent {

		@Label("Status")
		int status;

		@Label("Activity")
		@Nullable String activity;

		@Label("Heap")
		@DataAmount
		long heapBytes;

		@Label("Threshold")
		@DataAmount
		long thresholdBytes;

	}

}
