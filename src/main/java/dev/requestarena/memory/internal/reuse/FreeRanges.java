package dev.requestarena.memory.internal.reuse;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.internal.lifetime.Lifetime;
import dev.requestarena.memory.internal.system.NativeMemory;

/**
 * Ranges of an arena that containers have given back, for others to take. A range is
 * split to fit, and neighbours are joined when nothing fits. There is at most one for
 * each page that is in use between them, so they are listed on the heap. Thread-safe.
 */
public final class FreeRanges {

	/** Every range is a multiple of this, and aligned to it. */
	public static final long GRAIN = 16;

	/** So many of a bin's ranges are tried, where only some of them are large enough. */
	private static final int TRIES = 4;

	private static final int BINS = 40;

	/** Whether only ranges that every thread may use are wanted. */
	private final boolean shared;

	/** By the highest bit of the size. */
	private final List<@Nullable List<MemorySegment>> bins = new ArrayList<>(Collections.nCopies(BINS, null));

	private long filledBins;

	/** One of the ranges, all of which have its scope. */
	private MemorySegment sample = MemorySegment.NULL;

	private long count;

	private long addedSinceJoin;

	private long bytes;

	/** Ranges that a thread may be in the midst of writing to, by that thread. */
	private final Map<Thread, List<Runnable>> waiting = new HashMap<>(0);

	public FreeRanges(boolean shared) {
		this.shared = shared;
	}

	/** Tells whether these are the ranges of an arena that is shared, or is not. */
	public boolean suits(boolean sharedArena) {
		return this.shared == sharedArena;
	}

	public synchronized long bytes() {
		return this.bytes;
	}

	/**
	 * Takes over other ranges, once none of some threads can be in the midst of an access
	 * to them. An access never waits or allocates, so that is when each has been seen to
	 * do either, or has ended.
	 */
	public synchronized void addAfter(List<Thread> threads, FreeRanges other) {
		for (int i = 0; i < threads.size(); i++) {
			if (isBusy(threads.get(i))) {
				List<Thread> rest = threads.subList(i + 1, threads.size());
				this.waiting.computeIfAbsent(threads.get(i), (_) -> new ArrayList<>()).add(() -> addAfter(rest, other));
				return;
			}
		}
		other.removeAll().forEach(this::add);
	}

	private static boolean isBusy(Thread thread) {
		return !thread.equals(Thread.currentThread()) && switch (thread.getState()) {
			case WAITING, TIMED_WAITING, TERMINATED -> false;
			default -> true;
		};
	}

	private void addThoseNowIdle() {
		for (Thread thread : List.copyOf(this.waiting.keySet())) {
			if (!isBusy(thread)) {
				Objects.requireNonNull(this.waiting.remove(thread)).forEach(Runnable::run);
			}
		}
	}

	/** Returns a range of exactly this size, with any contents, if there is one. */
	public synchronized @Nullable MemorySegment take(long bytes) {
		if (!this.waiting.isEmpty()) {
			addThoseNowIdle();
		}
		if (this.count == 0 || !isUsable(this.sample)) {
			return null;
		}
		MemorySegment range = find(bytes);
		// Joining sorts all the ranges, so it waits until a good part of them is new, or
		// takes
		// less time than filling the range will.
		if (range == null && this.bytes >= bytes
				&& this.addedSinceJoin > ((bytes / 256 > this.count) ? 0 : this.count / 8)) {
			join();
			range = find(bytes);
		}
		if (range == null || range.byteSize() == bytes) {
			return range;
		}
		file(range.asSlice(bytes));
		return range.asSlice(0, bytes);
	}

	/** Keeps a range that nothing can reach any more, if it is of use. */
	public synchronized void add(MemorySegment range) {
		if (!isUsable(range) || Lifetime.isShared(range) != this.shared) {
			return;
		}
		if (!range.scope().equals(this.sample.scope())) {
			removeAll();
			this.sample = range;
		}
		file(range);
		this.addedSinceJoin++;

	}

	private static boolean isUsable(MemorySegment range) {
		return range.scope().isAlive() && range.isAccessibleBy(Thread.currentThread());
	}

	private static int binOf(long bytes) {
		return Math.min(Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes), BINS - 1);
	}

	private void file(MemorySegment range) {
		int bin = binOf(range.byteSize());
		List<MemorySegment> ranges = this.bins.get(bin);
		if (ranges == null) {
			ranges = new ArrayList<>();
			this.bins.set(bin, ranges);
		}
		ranges.add(range);
		this.filledBins |= 1L << bin;
		this.count++;
		this.bytes += range.byteSize();
	}

	private @Nullable MemorySegment find(long bytes) {
		for (long left = this.filledBins & (-1L << binOf(bytes)); left != 0; left &= left - 1) {
			int bin = Long.numberOfTrailingZeros(left);
			List<MemorySegment> ranges = Objects.requireNonNull(this.bins.get(bin));
			for (int i = ranges.size() - 1; i >= Math.max(ranges.size() - TRIES, 0); i--) {
				if (ranges.get(i).byteSize() >= bytes) {
					this.filledBins ^= (ranges.size() == 1) ? 1L << bin : 0;
					this.count--;
					this.bytes -= ranges.get(i).byteSize();
					return ranges.remove(i);
				}
			}
		}
		return null;
	}

	private void join() {
		List<MemorySegment> ranges = removeAll();
		ranges.sort(Comparator.comparingLong(MemorySegment::address));
		for (int next = 0; next < ranges.size();) {
			MemorySegment first = ranges.get(next++);
			long bytes = first.byteSize();
			while (next < ranges.size() && ranges.get(next).address() == first.address() + bytes) {
				bytes += ranges.get(next++).byteSize();
			}
			file(NativeMemory.extend(first, bytes));
		}
	}

	private synchronized List<MemorySegment> removeAll() {
		List<MemorySegment> all = new ArrayList<>();
		for (long left = this.filledBins; left != 0; left &= left - 1) {
			List<MemorySegment> ranges = Objects.requireNonNull(this.bins.get(Long.numberOfTrailingZeros(left)));
			all.addAll(ranges);
			ranges.clear();
		}
		this.filledBins = 0;
		this.count = 0;
		this.addedSinceJoin = 0;
		this.bytes = 0;
		return all;
	}

}
