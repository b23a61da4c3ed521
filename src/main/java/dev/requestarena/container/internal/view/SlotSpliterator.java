package dev.requestarena.container.internal.view;

import java.util.Spliterators;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;

import dev.requestarena.allocator.Store;
import dev.requestarena.container.internal.sequence.Sequence;

/** Streams a number from each slot of a sequence, and fails fast as an iterator does. */
final class SlotSpliterator extends Spliterators.AbstractLongSpliterator {

	private final Sequence<?> contents;

	private final Reader reader;

	private final int version;

	private long position;

	private long left;

	private SlotSpliterator(Sequence<?> contents, Reader reader) {
		super(contents.count(), ORDERED | SIZED | NONNULL);
		this.contents = contents;
		this.reader = reader;
		this.version = contents.version;
		this.position = contents.position(0);
		this.left = contents.size;
	}

	static LongStream stream(Sequence<?> contents, Reader reader) {
		return StreamSupport.longStream(new SlotSpliterator(contents, reader), false);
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
		Sequence<?> sequence = this.contents;
		long count = this.left;
		long at = this.position;
		this.left = 0;
		for (; count > 0; count--) {
			sequence.refresh(this.version);
			long number = this.reader.read(sequence.store, sequence.slot(at));
			at = sequence.after(at);
			action.accept(number);
		}
		sequence.enter(this.version);
	}

	interface Reader {

		long read(Store store, long slot);

	}

}
