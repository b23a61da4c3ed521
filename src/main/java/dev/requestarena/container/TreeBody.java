package dev.requestarena.container;

/**
 * The tree: entries in the order of their keys, and equal keys in the order of insertion.
 */
final class TreeBody<K, V> extends AvlBody<K, V> {

	TreeBody(Layout<K, V> layout) {
		super(layout);
	}

	int compare(long node, Object key, long bits) {
		return this.keys.compare(this.store, node + this.keyOffset, key, bits, this.layout.order());
	}

	/**
	 * Returns the nearest node that lies to one side of a key or, if inclusive, at it.
	 */
	long nearest(Object key, long bits, int side, boolean inclusive) {
		long best = 0;
		long node = this.root;
		while (node != 0) {
			int order = compare(node, key, bits);
			if (order == 0 && inclusive && !this.layout.multi()) {
				return node;
			}
			boolean qualifies = (order == 0) ? inclusive : (order > 0) == (side == RIGHT);
			best = qualifies ? node : best;
			node = child(node, qualifies ? opposite(side) : side);
		}
		return best;
	}

	@Override
	long find(Object key, long bits) {
		enter();
		long node = nearest(key, bits, RIGHT, true);
		return (node != 0 && compare(node, key, bits) == 0) ? node : 0;
	}

	@Override
	long insert(Object key, long keyBits, Object value, long valueBits) {
		enter();
		int expected = this.version;
		long parent = 0;
		int side = LEFT;
		for (long node = this.root; node != 0; node = child(node, side)) {
			int order = compare(node, key, keyBits);
			if (order == 0 && !this.layout.multi()) {
				return ~node;
			}
			parent = node;
			side = (order > 0) ? LEFT : RIGHT;
		}
		enter(expected);
		long node = newNode(key, keyBits, value, valueBits);
		attach(parent, side, node);
		return node;
	}

	@Override
	int erase(Object key, long bits) {
		long node = find(key, bits);
		if (node == 0) {
			return 0;
		}
		long end = endOfRun(node, key, bits);
		int count = 0;
		while (node != end) {
			long next = neighbour(node, RIGHT);
			eraseNode(node);
			node = next;
			count++;
		}
		return count;
	}

	private long endOfRun(long first, Object key, long bits) {
		return this.layout.multi() ? nearest(key, bits, RIGHT, false) : neighbour(first, RIGHT);
	}

	@Override
	Cursor cursor() {
		enter();
		return cursor(extreme(this.root, LEFT), 0, RIGHT);
	}

	@Override
	Cursor cursor(Object key, long bits) {
		long first = find(key, bits);
		return cursor(first, (first != 0) ? endOfRun(first, key, bits) : 0, RIGHT);
	}

	/** Walks towards one side, from a node to before another. */
	Cursor cursor(long first, long end, int side) {
		return new Cursor() {

			private long next = first;

			private long last;

			@Override
			public boolean hasNext() {
				return this.next != end;
			}

			@Override
			public long next() {
				this.last = this.next;
				this.next = neighbour(this.last, side);
				return this.last;
			}

			@Override
			public void remove() {
				eraseNode(this.last);
			}

		};
	}

	@Override
	boolean isOrdered() {
		return true;
	}

	@Override
	Body blank() {
		return new TreeBody<>(this.layout);
	}

}
