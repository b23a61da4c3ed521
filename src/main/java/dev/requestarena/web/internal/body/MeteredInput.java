package dev.requestarena.web.internal.body;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;
import dev.requestarena.web.internal.budget.BodyRefusal;

/**
 * A body on its way into the arena, which is refused once too much of it is on the heap
 * at one time.
 */
final class MeteredInput extends FilterInputStream implements HeapMeter.Input {

	/**
	 * The parser reads ahead, which must not count against an element that is within the
	 * limit.
	 */
	private static final int READ_AHEAD = 3 * ArenaCopy.PIECE;

	private final HeapMeter meter = HeapMeter.ofThisThread();

	private final long limit;

	private final HeldArena arena;

	private final long usedBefore;

	MeteredInput(InputStream in, long limit, HeldArena arena) {
		super(in);
		this.limit = limit;
		this.arena = arena;
		this.usedBefore = arena.budget.usedBytes();
		this.meter.reset(this);
	}

	@Override
	public int read() throws IOException {
		int value = super.read();
		count(1);
		return value;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		int bytes = super.read(target, offset, Math.min(length, ArenaCopy.PIECE));
		count(bytes);
		return bytes;
	}

	@Override
	public boolean isCurrent() {
		return this.arena.equals(ThreadBinding.current());
	}

	@Override
	public long limit() {
		return this.limit;
	}

	@Override
	public void count(int bytes) {
		long onHeap = this.meter.add(Math.max(bytes, 0));
		if (onHeap - READ_AHEAD > this.limit && !isFilledByOthers()) {
			throw BodyRefusal.elementTooLarge(onHeap, this.limit);
		}
	}

	/**
	 * A deserializer of the application's own fills the arena, and tells the meter
	 * nothing.
	 */
	private boolean isFilledByOthers() {
		return !this.meter.wasMarked() && this.arena.budget.usedBytes() > this.usedBefore;
	}

}
