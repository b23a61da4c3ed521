package dev.requestarena.container.internal.view;

import java.lang.foreign.MemorySegment;
import java.util.Spliterators;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.container.internal.sequence.RingSequence;
import dev.requestarena.container.internal.sequence.Sequence;

/** Streams a number from each slot of a sequence, and fails fast as an iterator does. */
final class SlotSpliterator extends Spliterators.AbstractLongSpliterator {

	private final Sequence<?> contents;

	private final Reader reader;

	/** Where the number lies in a slot if it is a plain word, or -1. */
	private final long offset;

	private final int version;

	private long position;

	private long left;

	private SlotSpliterator(Sequence<?> contents, long offset, Reader reader) {
		super(contents.count(), ORDERED | SIZED | NONNULL);
		this.contents = contents;
		this.reader = reader;
		this.offset = offset;
		this.version = contents.version;
		this.position = contents.position(0);
		this.left = contents.size;
	}

	static LongStream stream(Sequence<?> contents, long offset, Reader reader) {
		return StreamSupport.longStream(new SlotSpliterator(contents, offset, reader), false);
	}

	@Override
	public long estimateSize() {
		return this.left;
	}

	@Override
	public boolean tryAdvance(LongConsumer action) {
		this.contents.enter(this.version);
		if (this.left == 0) {
			return false;
		}
		long number = this.reader.read(this.contents.store, this.contents.slot(this.position));
		this.position = this.contents.after(this.position);
		this.left--;
		action.accept(number);
		return true;
	}

	@Override
	public void forEachRemaining(LongConsumer action) {
		if (this.offset >= 0 && this.contents instanceof RingSequence<?> ring && ring.isOutermost()) {
			while (this.left > 0) {
				ring.enter(this.version);
				passRun(ring, action);
			}
		}
		super.forEachRemaining(action);
	}

	/** The page is kept across the action, which cannot free it and leave the version. */
	private void passRun(RingSequence<?> ring, LongConsumer action) {
		int count = (int) Math.min(this.left, ring.runFrom(this.position));
		long slot = ring.slot(this.position);
		MemorySegment page = ring.pages.page(slot);
		long at = PageTable.offset(slot) + this.offset;
		int stride = ring.elements.type.byteSize();
		int expected = this.version;
		this.position += count;
		this.left -= count;
		for (int i = 0; i < count && ring.version == expected; i++) {
			action.accept(ring.pages.getLong(page, at));
			at += stride;
		}
	}

	interface Reader {

		long read(Store store, long slot);

	}

}
