package dev.requestarena.web;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;

import static org.assertj.core.api.Assertions.assertThat;

/** What the scenario handlers and their tests tell each other. */
class Probe implements ArenaListener {

	private static final MemorySegment ZEROS = MemorySegment.ofArray(new byte[1 << 20]);

	/** Broken guarantees that a handler saw. */
	final Queue<String> faults = new ConcurrentLinkedQueue<>();

	final Map<String, Object> notes = new ConcurrentHashMap<>();

	final LongAdder blocks = new LongAdder();

	private final Map<String, CountDownLatch> gates = new ConcurrentHashMap<>();

	private final AtomicInteger markers = new AtomicInteger();

	volatile ArenaUsage lastReleased;

	volatile ArenaRefusal lastRefusal;

	/** Allocates from the thread's default resource, which must be a request's arena. */
	Marked take(long bytes) {
		MemoryResource resource = MemoryResources.getDefaultResource();
		if (!(resource instanceof MonotonicBufferResource)) {
			this.faults.add("No arena is bound to " + Thread.currentThread());
		}
		return take(resource, bytes);
	}

	/** Allocates a block, checks that it is clean and fills it with a marker. */
	Marked take(MemoryResource resource, long bytes) {
		MemorySegment block = resource.allocate(bytes);
		for (long at = 0; at < bytes; at += ZEROS.byteSize()) {
			long length = Math.min(ZEROS.byteSize(), bytes - at);
			if (MemorySegment.mismatch(block, at, at + length, ZEROS, 0, length) >= 0) {
				this.faults.add("A fresh block of " + bytes + " bytes was not zero");
			}
		}
		byte marker = (byte) (1 + Math.floorMod(this.markers.incrementAndGet(), 255));
		this.blocks.increment();
		return new Marked(block.fill(marker), marker);
	}

	/** Returns "intact", or throws if the block is no longer usable. */
	String check(Marked marked) {
		MemorySegment block = marked.block();
		long last = block.byteSize() - 1;
		if (block.get(ValueLayout.JAVA_BYTE, 0) != marked.marker()
				|| MemorySegment.mismatch(block, 0, last, block, 1, last + 1) >= 0) {
			this.faults.add("A block holds bytes that its request did not write");
			return "foreign";
		}
		return "intact";
	}

	/** Notes what a piece of work returned, or the class of what it threw. */
	void note(String name, Callable<?> work) {
		try {
			this.notes.put(name, work.call());
		}
		catch (Exception ex) {
			this.notes.put(name, ex.getClass());
		}
	}

	Object awaitNote(String name) {
		Scenarios.eventually(() -> assertThat(this.notes).containsKey(name));
		return this.notes.remove(name);
	}

	/**
	 * Waits at a gate, if one is named, and ignores interrupts as stubborn work does. The
	 * gate "pause" opens by itself.
	 */
	void pass(String gate) {
		if (gate == null) {
			return;
		}
		if (gate.equals("pause")) {
			LockSupport.parkNanos(40_000_000);
			return;
		}
		this.notes.put(gate + " reached", true);
		while (true) {
			try {
				if (!gate(gate).await(60, TimeUnit.SECONDS)) {
					this.faults.add("Gate " + gate + " never opened");
				}
				return;
			}
			catch (InterruptedException ex) {
				this.notes.put(gate + " interrupted", true);
			}
		}
	}

	void open(String gate) {
		gate(gate).countDown();
	}

	void reset() {
		this.gates.values().forEach(CountDownLatch::countDown);
		this.gates.clear();
		this.notes.clear();
	}

	private CountDownLatch gate(String name) {
		return this.gates.computeIfAbsent(name, (_) -> new CountDownLatch(1));
	}

	@Override
	public void released(ArenaUsage usage) {
		this.lastReleased = usage;
	}

	@Override
	public void refused(ArenaRefusal refusal) {
		this.lastRefusal = refusal;
	}

	record Marked(MemorySegment block, byte marker) {
	}

}
