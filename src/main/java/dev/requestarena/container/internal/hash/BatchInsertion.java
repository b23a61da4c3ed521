package dev.requestarena.container.internal.hash;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * Numbers the byte-string keys of a table that never erases, many at a time. It guesses
 * each key's number from its hash, checks all the guesses, and searches only for the
 * wrong ones. What a step will need is loaded first, in a loop so short that its cache
 * misses overlap.
 */
public final class BatchInsertion {

	private static final int LANES = 64;

	private static final long UNPACKED = -1;

	/**
	 * A collision makes a guess wrong, so a table of fewer keys is kept four times as
	 * empty as it need be.
	 */
	private static final int FEW_KEYS = 4096;

	/**
	 * After that it takes one step to a megabyte of slots, which is room for so many
	 * keys.
	 */
	private static final int MANY_KEYS = 64 * 1024;

	private final IndexedHashTable<?, ?> table;

	private final long[] firsts = new long[LANES];

	private final long[] seconds = new long[LANES];

	private final long[] hashes = new long[LANES];

	private final long[] homes = new long[LANES];

	private final int[] misses = new int[LANES];

	/** Written only so that the compiler keeps the reads which fill the cache. */
	@SuppressWarnings("UnusedVariable")
	private long fetched;

	private @Nullable RecentKeys recent;

	public BatchInsertion(IndexedHashTable<?, ?> table) {
		this.table = table;
		table.array.keepPagesAtHand();
		table.entries.keepPagesAtHand();

	}

	/** Returns a key's number, having added it with a default value if it is new. */
	public int add(byte[] bytes, int from, int to) {
		int number = this.table.insertNumbered(bytes, Unboxed.range(bytes, from, to - from), Unboxed.DEFAULT,
				Unboxed.OBJECT);
		return (number < 0) ? ~number : number;
	}

	public void addAll(byte[] bytes, int[] starts, int[] ends, int count, int[] numbers) {
		this.table.reserve((this.table.size < FEW_KEYS) ? 4 * this.table.size : MANY_KEYS);
		for (int base = 0; base < count; base += LANES) {
			int lanes = Math.min(LANES, count - base);
			if (this.table.size <= RecentKeys.MOST) {
				addAmongFew(bytes, starts, ends, base, base + lanes, numbers);
				continue;
			}
			for (int lane = 0; lane < lanes; lane++) {
				pack(lane, bytes, starts[base + lane], ends[base + lane]);
			}
			guess(numbers, base, lanes);
			int missed = confirm(numbers, base, lanes);
			for (int i = 0; i < missed; i++) {
				int lane = this.misses[i];
				numbers[base + lane] = search(lane, bytes, starts[base + lane], ends[base + lane]);
			}
		}
	}

	private void addAmongFew(byte[] bytes, int[] starts, int[] ends, int start, int end, int[] numbers) {
		RecentKeys known = (this.recent != null) ? this.recent : new RecentKeys();
		this.recent = known;
		for (int i = start; i < end; i++) {
			int from = starts[i];
			int length = ends[i] - from;
			if (!isPackable(bytes, from, length)) {
				numbers[i] = add(bytes, from, ends[i]);
				continue;
			}
			long first = PackedBytes.wordOfShort(bytes, from, length, 0);
			long second = PackedBytes.withLength(PackedBytes.wordOfShort(bytes, from, length, 1), length);
			int number = known.find(first, second);
			if (number < 0) {
				number = add(bytes, from, ends[i]);
				known.put(first, second, number);
			}
			numbers[i] = number;
		}
	}

	private static boolean isPackable(byte[] bytes, int from, int length) {
		return length >= 0 && length <= PackedBytes.MAX_SHORT && from <= bytes.length - 2 * Long.BYTES;
	}

	private int search(int lane, byte[] bytes, int from, int to) {
		return (this.seconds[lane] == UNPACKED) ? add(bytes, from, to)
				: this.table.insertShort(this.firsts[lane], this.seconds[lane], this.hashes[lane]);
	}

	private void pack(int lane, byte[] bytes, int from, int to) {
		int length = to - from;
		long first;
		long second;
		if (isPackable(bytes, from, length)) {
			first = PackedBytes.wordOfShort(bytes, from, length, 0);
			second = PackedBytes.withLength(PackedBytes.wordOfShort(bytes, from, length, 1), length);
		}
		else {
			// No entry has a second word of all ones, so such a key is always searched
			// for.
			first = 0;
			second = UNPACKED;
		}
		this.firsts[lane] = first;
		this.seconds[lane] = second;
		this.hashes[lane] = this.table.hashOfShort(first, second);
	}

	private void guess(int[] numbers, int base, int lanes) {
		for (int lane = 0; lane < lanes; lane++) {
			long word = this.table.array.getLong(this.table.pages, this.table.homeOf(this.hashes[lane]), 0);
			this.homes[lane] = word;
			numbers[base + lane] = Math.max((int) word - 1, 0);
		}
		if (this.table.size >= FEW_KEYS) {
			for (int lane = 0; lane < lanes; lane++) {
				numbers[base + lane] = this.table.guess(this.hashes[lane], this.homes[lane]);
			}
			fetchEntries(numbers, base, lanes);
		}
	}

	/** An entry may lie in two cache lines, and the caller will want its value too. */
	private void fetchEntries(int[] numbers, int base, int lanes) {
		PagedArray entries = this.table.entries;
		long seen = 0;
		for (int lane = 0; lane < lanes; lane++) {
			seen += entries.getLong(this.table.pages, numbers[base + lane], 0)
					+ entries.getLong(this.table.pages, numbers[base + lane], entries.stride - Long.BYTES);
		}
		this.fetched = seen;
	}

	/** Lists the lanes whose guess was wrong, and returns their number. */
	private int confirm(int[] numbers, int base, int lanes) {
		int missed = 0;
		for (int lane = 0; lane < lanes; lane++) {
			long difference = (keyWord(numbers[base + lane], 0) ^ this.firsts[lane])
					| (keyWord(numbers[base + lane], Long.BYTES) ^ this.seconds[lane]);
			this.misses[missed] = lane;
			missed += (int) ((difference | -difference) >>> 63);
		}
		return missed;
	}

	private long keyWord(int number, long offset) {
		return PackedBytes.inMemoryOrder(this.table.entries.getLong(this.table.pages, number, offset));
	}

}
