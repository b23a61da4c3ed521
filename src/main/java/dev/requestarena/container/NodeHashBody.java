package dev.requestarena.container;

import org.jspecify.annotations.Nullable;

/**
 * The hash table for any entries. A slot is a key's hash and its entry's node, so growth
 * reads no key, and a search reads only the key that it will find.
 * <p>
 * Where keys may repeat, a node starts with a link. The nodes of one key form a ring, and
 * the slot names the newest, whose link names the oldest.
 */
final class NodeHashBody<K, V> extends HashBody<K, V> {

	private static final int NODE = 8;

	NodeHashBody(Layout<K, V> layout) {
		super(layout, layout.multi() ? Long.BYTES : 0, 0, 2 * Long.BYTES);
	}

	@Override
	long hashOf(long word) {
		return word;
	}

	/** The top bit keeps it from being 0. */
	private long hash(Object key, long bits) {
		return this.keys.hash(this.store, key, bits, this.seed) | Long.MIN_VALUE;
	}

	/**
	 * Returns the key's index or else the complement of the empty one where it belongs.
	 */
	private long probe(long hash, Object key, long bits) {
		long mask = this.slots - 1;
		long index = hash & mask;
		long slot = slot(index);
		while (true) {
			long word = this.store.getLong(slot);
			if (word == 0) {
				return ~index;
			}
			if (word == hash
					&& this.keys.matches(this.store, this.store.getLong(slot + NODE) + this.keyOffset, key, bits)) {
				return index;
			}
			index = (index + 1) & mask;
			slot = slotAfter(slot, index);
		}
	}

	/** Enters the body, and returns the key's index or a negative number. */
	private long indexOf(Object key, long bits) {
		enter();
		long hash = hash(key, bits);
		return (this.slots != 0) ? probe(hash, key, bits) : -1;
	}

	private long newest(long index) {
		return this.store.getLong(slot(index) + NODE);
	}

	private long link(long node) {
		return this.layout.multi() ? this.store.getLong(node) : node;
	}

	@Override
	long find(Object key, long bits) {
		long index = indexOf(key, bits);
		return (index >= 0) ? link(newest(index)) : 0;
	}

	@Override
	long insert(Object key, long keyBits, Object value, long valueBits) {
		enter();
		if (this.slots == 0) {
			reserve(1);
		}
		long hash = hash(key, keyBits);
		long index = probe(hash, key, keyBits);
		if (index >= 0) {
			return this.layout.multi() ? append(index, newNode(key, keyBits, value, valueBits)) : ~newest(index);
		}
		if (isFull()) {
			reserve(this.used + 1);
			index = probe(hash, key, keyBits);
		}
		long node = newNode(key, keyBits, value, valueBits);
		if (this.layout.multi()) {
			this.store.setLong(node, node);
		}
		long slot = slot(~index);
		this.store.setLong(slot, hash);
		this.store.setLong(slot + NODE, node);
		this.used++;
		resized(1);
		return node;
	}

	private long append(long index, long node) {
		long newest = newest(index);
		this.store.setLong(node, link(newest));
		this.store.setLong(newest, node);
		this.store.setLong(slot(index) + NODE, node);
		resized(1);
		return node;
	}

	@Override
	int erase(Object key, long bits) {
		long index = indexOf(key, bits);
		if (index < 0) {
			return 0;
		}
		int count = deleteRing(index);
		vacate(index);
		resized(-count);
		return count;
	}

	private int deleteRing(long index) {
		long newest = newest(index);
		long node = link(newest);
		int count = 1;
		while (node != newest) {
			long next = link(node);
			deleteNode(node);
			node = next;
			count++;
		}
		deleteNode(newest);
		return count;
	}

	@Override
	Cursor cursor() {
		enter();
		return new RingCursor(-1, new SlotWalk());
	}

	@Override
	Cursor cursor(Object key, long bits) {
		return new RingCursor(indexOf(key, bits), null);
	}

	@Override
	void dispose() {
		for (SlotWalk walk = new SlotWalk(); walk.hasNext();) {
			deleteRing(walk.next());
		}
		disposeSlots();
	}

	@Override
	Body blank() {
		return new NodeHashBody<>(this.layout);
	}

	/**
	 * Yields one slot's ring, if there is one, and then those of a walk, if there is one.
	 */
	private final class RingCursor implements Cursor {

		private final @Nullable SlotWalk walk;

		private long index;

		private boolean inRing;

		/** The node before {@link #last} in its ring. */
		private long previous;

		/** The node after which the ring goes on. */
		private long last;

		RingCursor(long index, @Nullable SlotWalk walk) {
			this.walk = walk;
			if (index >= 0) {
				enterRing(index);
			}
		}

		private void enterRing(long index) {
			this.index = index;
			this.last = newest(index);
			this.inRing = true;
		}

		@Override
		public boolean hasNext() {
			return this.inRing || (this.walk != null && this.walk.hasNext());
		}

		@Override
		public long next() {
			if (!this.inRing && this.walk != null) {
				enterRing(this.walk.next());
			}
			this.previous = this.last;
			this.last = link(this.previous);
			this.inRing = this.last != newest(this.index);
			return this.last;
		}

		@Override
		public void remove() {
			if (this.previous == this.last) {
				vacate(this.index);
			}
			else {
				NodeHashBody.this.store.setLong(this.previous, link(this.last));
				if (!this.inRing) {
					NodeHashBody.this.store.setLong(slot(this.index) + NODE, this.previous);
				}
			}
			deleteNode(this.last);
			this.last = this.previous;
			resized(-1);
		}

	}

}
