package dev.requestarena.deploy.programs;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrHashMultimap;
import dev.requestarena.container.PmrHashMultiset;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrVector;
import dev.requestarena.deploy.programs.Job.Memory;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.UnsynchronizedPoolResource;

/** One run of a program: its memory, its seeded choices, and a digest of what it read. */
public final class Run implements AutoCloseable {

	final int size;

	final Random random;

	/** Draws on the limited memory. */
	final PolymorphicAllocator<Byte> allocator;

	private final MemoryResource resource;

	private final Deque<AutoCloseable> open = new ArrayDeque<>();

	/** For the values that a program puts in, which are not charged to the limit. */
	private final Allocator<Byte> inputs = PolymorphicAllocator
		.of(own(new MonotonicBufferResource(MemoryResources.newDeleteResource())));

	private final Map<Integer, PmrVector<Long>> rows = new HashMap<>();

	private long digest;

	private Run(Memory memory, int size, LimitedResource limit) {
		this.size = size;
		this.random = new Random(size);
		this.resource = switch (memory) {
			case ARENA -> own(new MonotonicBufferResource(limit));
			case SHARED_ARENA -> {
				MonotonicBufferResource arena = own(new MonotonicBufferResource(limit));
				arena.share();
				yield arena;
			}
			case POOL -> own(new UnsynchronizedPoolResource(limit));
			case DIRECT -> limit;
		};
		this.allocator = PolymorphicAllocator.of(this.resource);
	}

	/**
	 * Runs a job. It is called across class loaders, so it has only the JDK's types.
	 * @return the digest, the peak and the bytes asked of an arena; or nothing, if the
	 * limit refused the program
	 */
	public static long[] perform(String program, String memory, int size, long limitBytes) throws Exception {
		LimitedResource limit = new LimitedResource(limitBytes, MemoryResources.newDeleteResource());
		try (Run run = new Run(Memory.valueOf(memory), size, limit)) {
			Program.named(program).body().accept(run);
			return new long[] { run.digest, limit.statistics().peakHeldBytes(),
					(run.resource instanceof MonotonicBufferResource arena) ? arena.statistics().usedBytes() : 0 };
		}
		catch (OverLimitException ex) {
			return new long[0];
		}
	}

	/** Closes something at the end of the run. */
	<T extends AutoCloseable> T own(T closeable) {
		this.open.push(closeable);
		return closeable;
	}

	/**
	 * Returns a vector of so many longs, outside the limit, which must not be changed.
	 */
	PmrVector<Long> row(int length) {
		return this.rows.computeIfAbsent(length, (key) -> fill(new PmrVector<>(ElementTypes.LONG, this.inputs), key));
	}

	/** Adds so many longs to a vector, and returns it. */
	PmrVector<Long> fill(PmrVector<Long> vector, int count) {
		for (int added = 0; added < count; added++) {
			vector.addLong(this.random.nextLong());
		}
		return vector;
	}

	/** Returns how often to repeat a step whose cost grows with the size. */
	int rounds() {
		return Math.clamp(100_000 / this.size, 5, 20);
	}

	/** Adds a value, or all that a container holds, to the program's results. */
	void read(@Nullable Object value) {
		this.digest = mix(this.digest + digest(value));
	}

	private static long digest(@Nullable Object value) {
		return switch (value) {
			case null -> -1;
			case Long number -> number;
			case Map<?, ?> map -> digest(map.entrySet(), map instanceof SortedMap);
			case Map.Entry<?, ?> entry -> mix(digest(entry.getKey())) + digest(entry.getValue());
			case Iterable<?> values -> digest(values, !(values instanceof PmrHashSet
					|| values instanceof PmrHashMultiset || values instanceof PmrHashMultimap));
			case CharSequence text -> text.toString().hashCode();
			default -> value.hashCode();
		};
	}

	private static long digest(Iterable<?> values, boolean ordered) {
		long sum = 1;
		for (Object value : values) {
			sum = (ordered ? 31 * sum : sum) + mix(digest(value));
		}
		return sum;
	}

	private static long mix(long value) {
		long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
		return mixed ^ (mixed >>> 32);
	}

	@Override
	public void close() {
		while (!this.open.isEmpty()) {
			try {
				this.open.pop().close();
			}
			catch (Exception ex) {
				throw new IllegalStateException("Closing failed with " + ex, ex);
			}
		}
	}

}
