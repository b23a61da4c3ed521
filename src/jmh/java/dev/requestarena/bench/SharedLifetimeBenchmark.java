package dev.requestarena.bench;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/**
 * What closing a shared lifetime costs the request itself and one that runs beside it.
 * The close is a handshake with every thread, so idle ones are there as in a server.
 */
@State(Scope.Benchmark)
public class SharedLifetimeBenchmark {

	@Param("200")
	public int idleThreads;

	private final CountDownLatch over = new CountDownLatch(1);

	@Setup
	public void startIdleThreads() {
		for (int i = 0; i < this.idleThreads; i++) {
			Thread.ofPlatform().daemon().start(new FutureTask<>(() -> this.over.await(1, TimeUnit.HOURS)));
		}
	}

	@TearDown
	public void stopIdleThreads() {
		this.over.countDown();
	}

	@Benchmark
	public long confined(RequestLifeBenchmark request) {
		return request.arena();
	}

	@Benchmark
	public long shared(RequestLifeBenchmark request) {
		return request.sharedArena();
	}

	@Benchmark
	@Group("besideShared")
	public long neighbour(RequestLifeBenchmark request) {
		return request.arena();
	}

	@Benchmark
	@Group("besideShared")
	public long disturber(RequestLifeBenchmark request) {
		return request.sharedArena();
	}

}
