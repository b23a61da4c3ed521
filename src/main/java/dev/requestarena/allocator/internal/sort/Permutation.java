package dev.requestarena.allocator.internal.sort;

import dev.requestarena.allocator.internal.store.PageTable;

/**
 * Moves each element of a row to its place, with no second row. A lane watches one slot,
 * and swaps whatever is there to where it belongs until the right element arrives. The
 * lanes take turns, so that their cache misses overlap.
 */
final class Permutation {

	private static final int LANES = 32;

	private final Sortable row;

	private final PageTable pages;

	private final Numbers places;

	private final long[] indexes = new long[LANES];

	private final long[] targets = new long[LANES];

	private int lanes;

	/** No lane has watched this slot, or any after it. */
	private long next;

	/** Written only so that the compiler keeps the reads which fill the cache. */
	@SuppressWarnings("UnusedVariable")
	private long fetched;

	private Permutation(Sortable row, Numbers places) {
		this.row = row;
		this.pages = PageTable.of(row.store());
		this.places = places;
	}

	/** Takes the index that each element should have. Those numbers are then spent. */
	static void apply(Sortable row, Numbers places) {
		Permutation permutation = new Permutation(row, places);
		while (permutation.fillLanes()) {
			permutation.fetch();
			permutation.swapAll();
		}
	}

	private boolean fillLanes() {
		for (; this.lanes < LANES && this.next < this.row.size(); this.next++) {
			long place = this.places.get(this.next);
			if (place != this.next) {
				this.indexes[this.lanes] = this.next;
				this.targets[this.lanes++] = place;
			}
		}
		return this.lanes > 0;
	}

	private void fetch() {
		long seen = 0;
		for (int lane = 0; lane < this.lanes && this.row.size() > RadixSort.SMALL; lane++) {
			seen += this.places.get(this.targets[lane])
					+ this.pages.getByte(this.row.slot(this.targets[lane]) + this.row.stride() / 2);
		}
		this.fetched = seen;
	}

	private void swapAll() {
		int kept = 0;
		for (int lane = 0; lane < this.lanes; lane++) {
			long index = this.indexes[lane];
			// Another lane may have swapped with this one since the last turn.
			long place = this.places.get(index);
			if (place != index) {
				long following = this.places.get(place);
				this.pages.swap(this.row.slot(index), this.row.slot(place), this.row.stride());
				this.places.set(place, place);
				this.places.set(index, following);
				this.indexes[kept] = index;
				this.targets[kept++] = following;
			}
		}
		this.lanes = kept;
	}

}
