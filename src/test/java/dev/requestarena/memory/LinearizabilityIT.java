package dev.requestarena.memory;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.datastructures.ThreadIdGen;
import org.jetbrains.lincheck.datastructures.Validate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

/**
 * Lincheck runs these operations from several threads, and demands that some order of
 * them on one thread gives the same answers: no block twice, no refusal while there is
 * room, no grant while there is none.
 */
class LinearizabilityIT {

	@ParameterizedTest
	@ValueSource(classes = { Limit.class, Pool.class, TotalLimit.class })
	void underEveryExploredInterleaving(Class<?> operations) {
		new ModelCheckingOptions().iterations(8)
			.invocationsPerIteration(200)
			// A pass over the size classes must not be taken for a livelock.
			.loopBound(400)
			.loopIterationsBeforeThreadSwitch(100)
			.actorsBefore(2)
			.actorsPerThread(3)
			.actorsAfter(2)
			.addGuarantee(ManagedStrategyGuaranteeKt
				.forClasses((name) -> name.startsWith("jdk.internal.foreign") || name.startsWith("java.lang.foreign")
						|| name.endsWith("NativeMemory") || name.endsWith("Exception"))
				.allMethods()
				.ignore())
			.check(operations);
	}

	@ParameterizedTest
	@ValueSource(classes = { Limit.class, Pool.class, TotalLimit.class })
	void onRealThreads(Class<?> operations) {
		new StressOptions().iterations(8).invocationsPerIteration(400).actorsPerThread(4).check(operations);
	}

	/** Each thread's blocks, marked so that one handed out twice is noticed. */
	public abstract static class Holders {

		private final List<Deque<MemorySegment>> held = Stream.<Deque<MemorySegment>>generate(ArrayDeque::new)
			.limit(4)
			.toList();

		final String take(int thread, MemoryResource resource, long bytes) {
			MemorySegment block;
			try {
				block = resource.allocate(bytes);
			}
			catch (LimitException ex) {
				return "refused";
			}
			long found = block.get(JAVA_LONG, 0);
			block.set(JAVA_LONG, 0, thread + 1L);
			this.held.get(thread).push(block);
			return "granted, reading " + found;
		}

		final String give(int thread, MemoryResource resource) {
			MemorySegment block = this.held.get(thread).poll();
			if (block == null) {
				return "nothing to free";
			}
			long found = block.get(JAVA_LONG, 0);
			resource.deallocate(block);
			return "freed, reading " + found;
		}

		final void giveAll(MemoryResource resource) {
			for (int thread = 0; thread < this.held.size(); thread++) {
				while (!this.held.get(thread).isEmpty()) {
					give(thread, resource);
				}
			}
			if (resource.statistics().usedBytes() != 0) {
				throw new AssertionError("Still charged: " + resource.statistics());
			}
		}

	}

	public static class Limit extends Holders {

		private final LimitedResource resource = new LimitedResource(4 * 16, MemoryResources.newDeleteResource());

		@Operation
		public String allocate(@Param(gen = ThreadIdGen.class) int thread,
				@Param(gen = IntGen.class, conf = "1:5") int units) {
			return take(thread, this.resource, units * 16L);
		}

		@Operation
		public String deallocate(@Param(gen = ThreadIdGen.class) int thread) {
			return give(thread, this.resource);
		}

		@Validate
		public void balances() {
			giveAll(this.resource);
		}

	}

	public static class Pool extends Holders {

		private final PoolResource resource = new SynchronizedPoolResource(new PoolOptions(2, 16),
				new LimitedResource(3 * 16, MemoryResources.newDeleteResource()));

		@Operation
		public String allocate(@Param(gen = ThreadIdGen.class) int thread) {
			return take(thread, this.resource, 16);
		}

		@Operation
		public String deallocate(@Param(gen = ThreadIdGen.class) int thread) {
			return give(thread, this.resource);
		}

		@Validate
		public void balances() {
			giveAll(this.resource);
			this.resource.close();
		}

	}

	public static class TotalLimit extends Holders {

		private static final long LIMIT = 4 * PageResource.PAGE;

		private final ChunkPool pool = new ChunkPool(LIMIT);

		private final List<ChunkReservation> reservations = Stream.generate(this.pool::newReservation)
			.limit(4)
			.toList();

		@Operation
		public String allocate(@Param(gen = ThreadIdGen.class) int thread,
				@Param(gen = IntGen.class, conf = "1:3") int pages) {
			return take(thread, this.reservations.get(thread), pages * PageResource.PAGE);
		}

		@Operation
		public String deallocate(@Param(gen = ThreadIdGen.class) int thread) {
			return give(thread, this.pool);
		}

		@Operation
		public boolean reserve(@Param(gen = ThreadIdGen.class) int thread) {
			return this.reservations.get(thread).tryReserve(2 * PageResource.PAGE);
		}

		@Operation
		public void cancel(@Param(gen = ThreadIdGen.class) int thread) {
			this.reservations.get(thread).cancel();
		}

		@Operation
		public void trim() {
			this.pool.trim();
		}

		@Validate
		public void balances() {
			giveAll(this.pool);
			this.pool.close();
			ResourceStatistics pages = this.pool.upstreamStatistics();
			if (pages.heldBytes() != 0 || pages.peakHeldBytes() > LIMIT) {
				throw new AssertionError("Native memory: " + pages);
			}
		}

	}

}
