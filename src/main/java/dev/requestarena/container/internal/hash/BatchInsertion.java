package dev.requestarena.container.internal.hash;

import java.util.Objects;

import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * Numbers the byte-string keys of a table that never erases, many at a time. It guesses
 * each key's number from the slot where its search starts, checks all the guesses, and
 * searches only for the wrong ones. Neither step branches on what it loads, so the cache
 * misses of a batch overlap.
 */
public final class BatchInsertion {

	private static final int LANES = 64;

	private final IndexedHashTable<?, ?> table;

	private final long[] firsts = new long[LANES];

	private final long[] seconds = new long[LANES];

	private final long[] hashes = new long[LANES];

	private final int[] misses = new int[LANES];

	public BatchInsertion(IndexedHashTable<?, ?> table) {
		this.table = table;
	}

	/** Returns a key's number, having added it with a default value if it is new. */
	public int add(byte[] bytes, int from, int to) {
		int number = this.table.insertNumbered(bytes, Unboxed.range(bytes, from, to - from), Unboxed.DEFAULT,
				Unboxed.OBJECT);
		return (number < 0) ? ~number : number;
	}

	public void addAll(byte[] bytes, int[] starts, int[] ends, int count, int[] numbers) {
		if (this.table.count() == 0 && count > 0) {
			add(bytes, starts[0], ends[0]);
		}
		for (int base = 0; base < count; base += LANES) {
			int lanes = Math.min(LANES, count - base);
			for (int lane = 0; lane < lanes; lane++) {
				pack(lane, bytes, starts[base + lane], ends[base + lane]);
			}
			guess(numbers, base, lanes);
			int missed = confirm(numbers, base, lanes);
			for (int i = 0; i < missed; i++) {
				int index = base + this.misses[i];
				numbers[index] = add(bytes, starts[index], ends[index]);
			}
		}
	}

	private void pack(int lane, byte[] bytes, int from, int to) {
		Objects.checkFromToIndex(from, to, bytes.length);
		long first = PackedBytes.word(bytes, from, to);
		// No entry has a second word of all ones, so a long key is always searched for.
		long second = (to - from > PackedBytes.MAX_SHORT) ? -1
				: PackedBytes.withLength(PackedBytes.word(bytes, from + Long.BYTES, to), to - from);
		this.firsts[lane] = first;
		this.seconds[lane] = second;
		this.hashes[lane] = this.table.hashOfShort(first, second);
	}

	private void guess(int[] numbers, int base, int lanes) {
		for (int lane = 0; lane < lanes; lane++) {
			int number = this.table.guess(this.hashes[lane]);
			numbers[base + lane] = number & ~(number >> 31);
		}
	}

	/** Lists the lanes whose guess was wrong, and returns their number. */
	private int confirm(int[] numbers, int base, int lanes) {
		int missed = 0;
		for (int lane = 0; lane < lanes; lane++) {
			long difference = this.table.difference(this.table.entry(numbers[base + lane]), this.firsts[lane],
					this.seconds[lane]);
			this.misses[missed] = lane;
			missed += (int) ((difference | -difference) >>> 63);
		}
		return missed;
	}

}
