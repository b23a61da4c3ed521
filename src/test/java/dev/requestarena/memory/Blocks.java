package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.IntStream;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Small things that the tests of this package do with blocks and threads. */
final class Blocks {

	private Blocks() {
	}

	static boolean isFilledWith(MemorySegment block, int value) {
		for (byte each : block.toArray(JAVA_BYTE)) {
			if (each != (byte) value) {
				return false;
			}
		}
		return true;
	}

	static void assertDead(MemorySegment block) {
		assertThatIllegalStateException().isThrownBy(() -> block.get(JAVA_BYTE, 0));
	}

	/**
	 * Runs work on a thread that has ended when this returns, and rethrows its failure.
	 */
	static <T> T onOtherThread(Callable<T> work) throws Throwable {
		FutureTask<T> task = new FutureTask<>(work);
		Thread.ofPlatform().start(task).join();
		try {
			return task.get();
		}
		catch (ExecutionException ex) {
			throw ex.getCause();
		}
	}

	static void inParallel(int threads, Consumer<Integer> work) throws Exception {
		try (ExecutorService executor = Executors.newFixedThreadPool(threads)) {
			List<Callable<Object>> tasks = IntStream.range(0, threads)
				.mapToObj((thread) -> Executors.callable(() -> work.accept(thread)))
				.toList();
			for (Future<Object> result : executor.invokeAll(tasks)) {
				result.get();
			}
		}
	}

}
