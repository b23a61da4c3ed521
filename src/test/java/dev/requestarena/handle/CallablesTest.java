package dev.requestarena.handle;

import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.AllocationException;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class CallablesTest {

	private static final String LONG_TEXT = "a result that needs a page of its own ".repeat(400);

	private final TestResource first = new TestResource();

	private final TestResource second = new TestResource();

	private final PolymorphicAllocator<Byte> here = PolymorphicAllocator.of(this.first);

	private final PolymorphicAllocator<Byte> there = PolymorphicAllocator.of(this.second);

	@AfterEach
	void nothingLeaks() {
		this.first.close();
		this.second.close();
	}

	private static PmrFunction<String, Integer> appender(String start, PolymorphicAllocator<Byte> allocator) {
		return PmrFunction.of(STRING, start, (state, more) -> {
			state.set(state.get() + more);
			return state.get().length();
		}, allocator);
	}

	@Test
	void aFunctionsStateIsInItsAllocatorAndAPlainCopyTakesTheDefault() throws Exception {
		try (var function = appender(LONG_TEXT, this.here);
				var _ = MemoryResources.scopedDefault(this.second);
				var copy = function.copy()) {
			assertThat(this.first.statistics().usedBytes()).isGreaterThan(LONG_TEXT.length());
			assertThat(this.second.statistics().usedBytes()).isGreaterThan(LONG_TEXT.length());
			assertThat(CompletableFuture.completedFuture("abc").thenApplyAsync(function).get())
				.isEqualTo(LONG_TEXT.length() + 3);
			assertThat(copy.apply("a")).isEqualTo(LONG_TEXT.length() + 1);
			assertThatIllegalArgumentException().isThrownBy(() -> function.swap(copy));
		}
	}

	@Test
	void assignmentKeepsTheAllocatorAndAMoveBetweenEqualOnesAllocatesNothing() {
		try (var source = appender("ab", this.here); var target = appender("", this.there)) {
			this.first.failAllocation(1);
			source.moveAssign(source.move());
			this.second.failAllocation(1);
			assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> target.moveAssign(source));
			assertThat(source.isEmpty()).isFalse();
			assertThat(target.apply("")).isZero();
			target.moveAssign(source);
			target.assign(target);
			assertThat(target.allocator()).isEqualTo(this.there);
			assertThat(target.apply("c")).isEqualTo(3);
			assertThat(this.first.outstandingBlocks()).isZero();
			assertThatIllegalStateException().isThrownBy(() -> source.apply(""));
		}
	}

	@Test
	void aResultStaysInTheAllocatorUntilBothEndsAreClosed() throws Exception {
		Promise<String> promise = new Promise<>(STRING, this.here);
		PmrFuture<String> future = promise.future();
		assertThatIllegalStateException().isThrownBy(promise::future);
		assertThatExceptionOfType(TimeoutException.class).isThrownBy(() -> future.get(1, TimeUnit.MILLISECONDS));
		this.first.failAllocation(1);
		assertThatExceptionOfType(AllocationException.class).isThrownBy(() -> promise.setValue(LONG_TEXT));
		promise.setValue(LONG_TEXT);
		assertThatIllegalStateException().isThrownBy(() -> promise.setValue("again"));
		promise.close();
		assertThat(this.first.statistics().usedBytes()).isGreaterThan(LONG_TEXT.length());
		assertThat(future.get()).isEqualTo(LONG_TEXT);
		future.close();
		assertThatIllegalStateException().isThrownBy(future::get);
	}

	@Test
	void aPromiseClosedWithNoResultFailsItsFuture() {
		Promise<Integer> promise = new Promise<>(INT, this.here);
		try (PmrFuture<Integer> future = promise.future()) {
			promise.close();
			assertThatThrownBy(future::get).cause().hasMessageContaining("closed before it had a result");
			assertThatIllegalStateException().isThrownBy(() -> promise.setValue(1));
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aPromiseBridgesCompletableFuturesInBothDirections(boolean succeeds) {
		CompletableFuture<String> source = new CompletableFuture<>();
		Promise<String> promise = new Promise<>(STRING, this.here);
		CompletableFuture<String> bridged;
		try (PmrFuture<String> future = promise.future()) {
			bridged = future.toCompletableFuture();
		}
		promise.completeFrom(source.thenApply((text) -> text + "!"));
		if (succeeds) {
			source.complete(LONG_TEXT);
			assertThat(bridged).isCompletedWithValue(LONG_TEXT + "!");
		}
		else {
			source.completeExceptionally(new IOException("lost"));
			assertThat(bridged.exceptionNow()).isInstanceOf(IOException.class);
		}
	}

	@Test
	void aTaskRunsOnAnExecutorOnceForEachReset() throws Exception {
		AtomicInteger runs = new AtomicInteger();
		try (ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor();
				var task = new PackagedTask<>(INT, () -> 10 / (2 - runs.incrementAndGet()), this.here);
				var ten = task.future()) {
			executor.execute(task);
			assertThat(ten.get()).isEqualTo(10);
			assertThatIllegalStateException().isThrownBy(task::run);
			task.reset();
			try (var failed = task.future()) {
				executor.execute(task);
				assertThatThrownBy(failed::get).hasCauseInstanceOf(ArithmeticException.class);
			}
			task.reset();
			try (var cancelled = task.future()) {
				assertThat(cancelled.cancel(false)).isTrue();
				task.run();
				assertThatExceptionOfType(CancellationException.class).isThrownBy(cancelled::get);
			}
			assertThat(runs).hasValue(2);
			assertThat(ten.get()).isEqualTo(10);
		}
	}

	@Test
	void aTaskThatOutlivesItsArenaFailsItsFuture() {
		MonotonicBufferResource arena = new MonotonicBufferResource(this.first);
		try (var task = new PackagedTask<>(STRING, () -> LONG_TEXT, PolymorphicAllocator.of(arena));
				var future = task.future()) {
			arena.close();
			task.run();
			assertThatThrownBy(future::get).hasCauseInstanceOf(IllegalStateException.class);
		}
	}

	@Test
	void aFutureFailsWhenItsArenaIsReleasedBeforeThereIsAResult() throws Exception {
		MonotonicBufferResource arena = new MonotonicBufferResource(this.first);
		try (var promise = new Promise<>(STRING, PolymorphicAllocator.of(arena)); var future = promise.future()) {
			CompletableFuture<String> stage = future.toCompletableFuture();
			arena.close();
			assertThatThrownBy(() -> future.get(30, TimeUnit.SECONDS)).cause().hasMessageContaining("was released");
			assertThatThrownBy(() -> stage.get(30, TimeUnit.SECONDS)).hasCauseInstanceOf(IllegalStateException.class);
		}
	}

}
