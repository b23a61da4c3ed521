package dev.requestarena.service.table;

import dev.requestarena.allocator.Store;
import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.FlatRecords;

/**
 * The first rows of an order, up to a limit: a binary heap with the last of them at its
 * root. A row that drops out gives its memory to the next.
 */
final class BestRows {

	/** A block holds its row's place in the file, two lengths, its keys and its text. */
	private static final int WORD_COUNT = 8;

	private static final int TEXT_LENGTH = 12;

	private static final int WORDS = 16;

	private final long limit;

	private final Store blocks;

	private final FlatRecords heap;

	BestRows(long limit, Store blocks, FlatRecords heap) {
		this.limit = limit;
		this.blocks = blocks;
		this.heap = heap;
	}

	/** Rows must be offered in the order of the file. */
	void offer(KeyWords keys, Scratch text, long place) {
		if (this.heap.size() < this.limit) {
			siftUp(this.heap.add(), store(keys, text, place));
		}
		else if (this.limit > 0 && precedes(keys, this.heap.get(0, 0))) {
			long last = this.heap.get(0, 0);
			this.blocks.free(last, textOf(last) - last + this.blocks.getInt(last + TEXT_LENGTH));
			siftDown(store(keys, text, place));
		}
	}

	private long store(KeyWords keys, Scratch text, long place) {
		long block = this.blocks.allocate(WORDS + (long) Long.BYTES * keys.count + text.size);
		this.blocks.setLong(block, place);
		this.blocks.setInt(block + WORD_COUNT, keys.count);
		this.blocks.setInt(block + TEXT_LENGTH, text.size);
		for (int i = 0; i < keys.count; i++) {
			this.blocks.setLong(wordOf(block, i), keys.words[i]);
		}
		this.blocks.setBytes(textOf(block), text.bytes, 0, text.size);
		return block;
	}

	private static long wordOf(long block, int index) {
		return block + WORDS + (long) Long.BYTES * index;
	}

	private long textOf(long block) {
		return wordOf(block, this.blocks.getInt(block + WORD_COUNT));
	}

	private boolean precedes(KeyWords keys, long block) {
		for (int i = 0; i < keys.count; i++) {
			int order = Long.compareUnsigned(keys.words[i], this.blocks.getLong(wordOf(block, i)));
			if (order != 0) {
				return order < 0;
			}
		}
		return false;
	}

	private boolean precedes(long block, long other) {
		int words = this.blocks.getInt(block + WORD_COUNT);
		for (int i = 0; i < words; i++) {
			int order = Long.compareUnsigned(this.blocks.getLong(wordOf(block, i)),
					this.blocks.getLong(wordOf(other, i)));
			if (order != 0) {
				return order < 0;
			}
		}
		return this.blocks.getLong(block) < this.blocks.getLong(other);
	}

	private void siftUp(int from, long block) {
		int at = from;
		for (; at > 0 && precedes(this.heap.get((at - 1) / 2, 0), block); at = (at - 1) / 2) {
			this.heap.set(at, 0, this.heap.get((at - 1) / 2, 0));
		}
		this.heap.set(at, 0, block);
	}

	private void siftDown(long block) {
		int size = this.heap.size();
		int at = 0;
		while (at < size / 2) {
			int child = 2 * at + 1;
			if (child + 1 < size && precedes(this.heap.get(child, 0), this.heap.get(child + 1, 0))) {
				child++;
			}
			if (!precedes(block, this.heap.get(child, 0))) {
				break;
			}
			this.heap.set(at, 0, this.heap.get(child, 0));
			at = child;
		}
		this.heap.set(at, 0, block);
	}

	/** Adds each row to a sort, with its place in the file as its word. */
	void copyTo(FlatBytes rows, Entries entries, RowText text) {
		for (int i = 0; i < this.heap.size(); i++) {
			long block = this.heap.get(i, 0);
			int length = this.blocks.getInt(block + TEXT_LENGTH);
			byte[] bytes = text.reset(length);
			this.blocks.getBytes(textOf(block), bytes, 0, length);
			entries.add(this.blocks.getLong(block), rows.add(bytes, 0, length));
		}
	}

}
