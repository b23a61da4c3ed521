package dev.requestarena.container.internal.hash;

import java.util.ConcurrentModificationException;

import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * Lets the numbers of an {@link IndexedHashTable} with unique keys be its order, which
 * takes no memory. An erased entry is then not used again. It stays as a gap, which
 * starts with the table's secret seed, until the gaps are closed all at once.
 */
final class EntryOrder {

	/**
	 * Gaps are closed once they are this part of the entries, which pays for the pass.
	 */
	private static final int GAP_DIVISOR = 8;

	private EntryOrder() {
	}

	private static boolean holdsSeed(IndexedHashTable<?, ?> table) {
		return table.entries.stride >= Long.BYTES;
	}

	/** Entries that are too small for the seed have few possible keys. */
	private static boolean isGap(IndexedHashTable<?, ?> table, int number) {
		return table.numbered != table.size && (holdsSeed(table)
				? table.pages.getLong(table.entry(number)) == table.seed : scanFor(table, number) < 0);
	}

	private static void setStart(IndexedHashTable<?, ?> table, int number, long word) {
		if (holdsSeed(table)) {
			table.pages.setLong(table.entry(number), word);
		}
	}

	/** Readies the next unused entry, whose padding might otherwise look like a gap. */
	static void beforeAdding(IndexedHashTable<?, ?> table) {
		if (table.numbered == table.entries.capacity() && table.numbered - table.size > table.numbered / GAP_DIVISOR) {
			closeGaps(table);
		}
		table.unusedEntry();
		setStart(table, table.numbered, 0);
	}

	/** Leaves a gap where an entry was destroyed. */
	static void erased(IndexedHashTable<?, ?> table, int number) {
		setStart(table, number, table.seed);
		if (number == table.erased) {
			do {
				table.erased++;
			}
			while (table.erased < table.numbered && isGap(table, table.erased));
		}
	}

	private static void closeGaps(IndexedHashTable<?, ?> table) {
		int kept = 0;
		table.erased = 0;
		try {
			for (int number = 0; number < table.numbered; number++) {
				if (!isGap(table, number)) {
					renumber(table, number, kept++);
				}
			}
			table.numbered = kept;
		}
		finally {
			table.changed();
		}
	}

	private static void renumber(IndexedHashTable<?, ?> table, int from, int to) {
		if (from != to) {
			long index = slotOf(table, from);
			table.store.copy(table.entry(from), table.store, table.entry(to), table.entries.stride);
			table.setWord(index, table.word(index) - from + to);
			setStart(table, from, table.seed);
		}
	}

	/** A key that does not read back as its own equal is found the slow way. */
	private static long slotOf(IndexedHashTable<?, ?> table, int number) {
		long word = table.lookUp(table.key(table.entry(number)), Unboxed.OBJECT);
		long index = (IndexedHashTable.numberIn(word) == number) ? table.indexOf(word, word) : scanFor(table, number);
		if (index < 0) {
			throw new ConcurrentModificationException();
		}
		return index;
	}

	private static long scanFor(IndexedHashTable<?, ?> table, int number) {
		for (long index = 0; index < table.slots; index++) {
			if (IndexedHashTable.numberIn(table.word(index)) == number) {
				return index;
			}
		}
		return -1;
	}

	static Cursor cursor(IndexedHashTable<?, ?> table) {
		return new Cursor() {

			private long left = table.size;

			private int last = table.erased - 1;

			@Override
			public boolean hasNext() {
				return this.left > 0;
			}

			@Override
			public long next() {
				this.left--;
				while (++this.last < table.numbered) {
					if (!isGap(table, this.last)) {
						return table.entry(this.last);
					}
				}
				throw new ConcurrentModificationException();
			}

			@Override
			public void remove() {
				table.vacate(slotOf(table, this.last));
				table.deleteEntry(this.last);
			}

		};
	}

}
