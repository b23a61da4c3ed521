package dev.requestarena.memory;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.Pipe;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

class NestedResourcesTest {

	private final ChunkPool pool = new ChunkPool(64 << 20);

	private final MonotonicBufferResource parent = new MonotonicBufferResource(16_384, this.pool);

	@AfterEach
	void nothingLeaks() {
		this.parent.close();
		this.pool.close();
		assertThat(this.pool.upstreamStatistics().heldBytes()).isZero();
	}

	static List<UnaryOperator<MemoryResource>> children() {
		return List.of(MonotonicBufferResource::new, UnsynchronizedPoolResource::new, SynchronizedPoolResource::new,
				TestResource::new, (parent) -> new MonotonicBufferResource(new ForwardingResource(parent)),
				(parent) -> new MonotonicBufferResource(parent.allocate(256), MemoryResources.nullMemoryResource()),
				(parent) -> new UnsynchronizedPoolResource(new PoolOptions(1, 16), parent),
				(parent) -> new MonotonicBufferResource(new SynchronizedPoolResource(
						new LimitedResource(1 << 20, new MonotonicBufferResource(parent)))),
				(parent) -> {
					MonotonicBufferResource child = new MonotonicBufferResource(parent);
					child.share();
					return child;
				});
	}

	@ParameterizedTest
	@MethodSource("children")
	void theBlocksOfAChildThatIsNeverClosedDieWithItsParent(UnaryOperator<MemoryResource> nest) {
		MemoryResource child = nest.apply(this.parent);
		MemorySegment block = child.allocate(64).fill((byte) 5);
		this.parent.close();
		Blocks.assertDead(block);
		assertThatIllegalStateException().isThrownBy(() -> child.allocate(64));
		child.deallocate(block);
		assertThat(this.pool.poolStatistics().inUseBytes()).isZero();
		try (var next = new MonotonicBufferResource(16_384, this.pool)) {
			assertThat(Blocks.isFilledWith(next.allocate(16_384), 0)).isTrue();
		}
	}

	@ParameterizedTest
	@MethodSource("children")
	void aSharedParentEndsAChildThatAnotherLiveThreadMade(UnaryOperator<MemoryResource> nest) throws Exception {
		this.parent.share();
		try (ExecutorService worker = Executors.newSingleThreadExecutor()) {
			MemorySegment block = worker.submit(() -> nest.apply(this.parent).allocate(64)).get();
			this.parent.close();
			worker.submit(() -> Blocks.assertDead(block)).get();
		}
		assertThat(this.pool.poolStatistics().inUseBytes()).isZero();
	}

	@Test
	void aChildsReleaseLeavesItsParentAlive() {
		MemorySegment parents = this.parent.allocate(8).fill((byte) 1);
		MonotonicBufferResource child = new MonotonicBufferResource(this.parent);
		MemorySegment childs = child.allocate(8);
		child.release();
		Blocks.assertDead(childs);
		assertThat(Blocks.isFilledWith(parents, 1)).isTrue();
	}

	@Test
	void aChildIsUsableAgainOnceBothHaveBeenReleased() {
		UnsynchronizedPoolResource child = new UnsynchronizedPoolResource(this.parent);
		child.allocate(8);
		this.parent.release();
		child.release();
		MemorySegment block = child.allocate(8).fill((byte) 1);
		this.parent.release();
		Blocks.assertDead(block);
	}

	@Test
	void blocksInABufferDieWithTheJdkArenaThatOwnsIt() {
		MemorySegment block;
		try (Arena owner = Arena.ofShared()) {
			block = new MonotonicBufferResource(owner.allocate(1 << 20), this.parent).allocate(8);
		}
		Blocks.assertDead(block);
	}

	@Test
	void writersThatRaceAReleaseStopBeforeTheChunkIsReused() throws Exception {
		try (ExecutorService workers = Executors.newFixedThreadPool(2)) {
			for (int round = 0; round < 100; round++) {
				MonotonicBufferResource request = new MonotonicBufferResource(16_384, this.pool);
				request.share();
				CountDownLatch writing = new CountDownLatch(2);
				Callable<Throwable> writer = () -> catchThrowable(() -> {
					while (true) {
						try (var child = new MonotonicBufferResource(64, request)) {
							MemorySegment block = child.allocate(64);
							writing.countDown();
							for (int i = 0; i < 20_000; i++) {
								block.fill((byte) -1);
							}
						}
					}
				});
				List<Future<Throwable>> ends = List.of(workers.submit(writer), workers.submit(writer));
				writing.await();
				request.close();
				MemorySegment reused = this.pool.allocate(16_384);
				for (Future<Throwable> end : ends) {
					assertThat(end.get()).isInstanceOf(IllegalStateException.class);
				}
				assertThat(Blocks.isFilledWith(reused, 0)).isTrue();
				this.pool.deallocate(reused);
			}
		}
	}

	@Test
	void aBlockThatAChannelIsFillingKeepsItsMemoryOutOfReuse() throws Exception {
		this.parent.share();
		try (PendingRead read = new PendingRead(this.parent.allocate(8))) {
			assertThatIllegalStateException().isThrownBy(this.parent::release)
				.withMessageContaining("release it again");
			assertThat(this.pool.poolStatistics().inUseBytes()).isEqualTo(16_384);
		}
		this.parent.release();
		assertThat(this.pool.poolStatistics().inUseBytes()).isZero();
	}

	@Test
	void aParentWaitsForAChannelThatIsFillingItsChildsBlock() throws Exception {
		this.parent.share();
		MemorySegment block = new MonotonicBufferResource(this.parent).allocate(8);
		Thread releaser = Thread.ofPlatform().unstarted(this.parent::release);
		try (PendingRead read = new PendingRead(block)) {
			releaser.start();
			await().until(() -> releaser.getState() == Thread.State.TIMED_WAITING);
			assertThat(this.pool.poolStatistics().inUseBytes()).isEqualTo(16_384);
		}
		releaser.join();
		Blocks.assertDead(block);
		assertThat(this.pool.poolStatistics().inUseBytes()).isZero();
	}

	/** Holds a block inside a blocking read until it is closed. */
	private static final class PendingRead implements AutoCloseable {

		private final Pipe pipe = Pipe.open();

		private final FutureTask<Integer> read;

		PendingRead(MemorySegment block) throws IOException {
			this.read = new FutureTask<>(() -> this.pipe.source().read(block.asByteBuffer()));
			Thread reader = Thread.ofPlatform().start(this.read);
			await().until(() -> Arrays.stream(reader.getStackTrace())
				.anyMatch((frame) -> frame.getMethodName().equals("read0")));
		}

		@Override
		public void close() throws IOException, InterruptedException, ExecutionException {
			this.pipe.sink().close();
			this.read.get();
			this.pipe.source().close();
		}

	}

}
