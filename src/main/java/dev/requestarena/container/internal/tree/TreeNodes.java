package dev.requestarena.container.internal.tree;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ConcurrentModificationException;

import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.table.TableShape;

/**
 * The shape of a B-tree, whatever its order. A node is its parent, its count, its
 * capacity and whether it is a leaf; then its entries; and in an inner node its children.
 * <p>
 * A position is a node with an index in its top byte, and 0 is none. In a leaf it can
 * also name the gap before that entry: each gap of the whole order is exactly one such.
 */
abstract sealed class TreeNodes<K, V> extends Table<K, V> permits BTree {

	static final int ENTRIES = 16;

	static final int COUNT = 8;

	private static final int CAPACITY = 10;

	static final int INNER = 12;

	private static final int INDEX_SHIFT = 56;

	/** Long enough to be shallow, and short enough that an insertion moves little. */
	private static final int NODE_BYTES = 512;

	/**
	 * Entries over this size are worth the time that it takes to keep their leaves full.
	 */
	private static final int LARGE_ENTRY = 16;

	final int stride;

	/** The most entries in a node. Only a root leaf has room for fewer. */
	final int most;

	long root;

	TreeNodes(TableShape<K, V> shape) {
		super(shape, 0, 0);
		this.stride = align(this.entryBytes, shape.alignment());
		this.most = Math.clamp((NODE_BYTES - ENTRIES) / this.stride, 7, 62);
	}

	static long position(long node, int index) {
		return node | ((long) index << INDEX_SHIFT);
	}

	static long nodeOf(long position) {
		return position & ((1L << INDEX_SHIFT) - 1);
	}

	static int indexOf(long position) {
		return (int) (position >>> INDEX_SHIFT);
	}

	/** Counts a step up or down. Only a race can make a path so long, as a circle. */
	static int deeper(int depth) {
		if (depth == Integer.SIZE) {
			throw new ConcurrentModificationException();
		}
		return depth + 1;
	}

	/** Returns the entry at a position, or 0 for none. */
	public final long entry(long position) {
		return (position != 0) ? entry(nodeOf(position), indexOf(position)) : 0;
	}

	final long entry(long node, int index) {
		return node + ENTRIES + (long) index * this.stride;
	}

	final int count(long node) {
		return this.pages.getShort(node + COUNT);
	}

	private void setCount(long node, int count) {
		this.pages.setShort(node + COUNT, (short) count);
	}

	private int capacity(long node) {
		return this.pages.getShort(node + CAPACITY);
	}

	final boolean isLeaf(long node) {
		return this.pages.getShort(node + INNER) == 0;
	}

	private long parent(long node) {
		return this.pages.getLong(node);
	}

	long childSlot(long node, int index) {
		return entry(node, this.most) + (long) index * Long.BYTES;
	}

	final long child(long node, int index) {
		return this.pages.getLong(childSlot(node, index));
	}

	private void setChild(long node, int index, long child) {
		this.pages.setLong(childSlot(node, index), child);
		this.pages.setLong(child, node);
	}

	private int indexInParent(long node) {
		long parent = parent(node);
		int index = 0;
		while (child(parent, index) != node) {
			index++;
		}
		return index;
	}

	private long nodeBytes(int capacity, boolean leaf) {
		return align(ENTRIES + capacity * this.stride + (leaf ? 0 : (capacity + 1) * Long.BYTES), ENTRIES);
	}

	private long newNode(int capacity, boolean leaf) {
		long node = BlockCutter.of(this.store).take(nodeBytes(capacity, leaf), false);
		this.pages.setLong(node, 0);
		setCount(node, 0);
		this.pages.setShort(node + CAPACITY, (short) capacity);
		this.pages.setShort(node + INNER, (short) (leaf ? 0 : 1));
		return node;
	}

	private void freeNode(long node) {
		this.store.free(node, nodeBytes(capacity(node), isLeaf(node)));
	}

	private void moveEntries(long from, int start, long to, int place, int count) {
		if (count > 0) {
			this.pages.copy(entry(from, start), this.pages, entry(to, place), (long) count * this.stride);
		}
	}

	private void moveChildren(long from, int start, long to, int place, int count) {
		if (isLeaf(from)) {
			return;
		}
		this.pages.copy(childSlot(from, start), this.pages, childSlot(to, place), (long) count * Long.BYTES);
		for (int i = 0; i < count && from != to; i++) {
			this.pages.setLong(child(to, place + i), to);
		}
	}

	/** Returns the gap at one end of a subtree, or 0 if it is empty. */
	final long edge(long subtree, boolean last) {
		long node = subtree;
		for (int depth = 0; node != 0 && !isLeaf(node); depth = deeper(depth)) {
			node = child(node, last ? count(node) : 0);
		}
		return (node != 0) ? position(node, last ? count(node) : 0) : 0;
	}

	/** Returns the position of the entry to one side of a gap, or 0. */
	final long beside(long gap, boolean forward) {
		long node = nodeOf(gap);
		int index = indexOf(gap);
		for (int depth = 0; node != 0 && index == (forward ? count(node) : 0); depth = deeper(depth)) {
			index = (node != this.root) ? indexInParent(node) : 0;
			node = (node != this.root) ? parent(node) : 0;
		}
		return (node != 0) ? position(node, forward ? index : index - 1) : 0;
	}

	/** Returns the gap to one side of an entry. */
	final long gapBeside(long position, boolean forward) {
		long node = nodeOf(position);
		int index = indexOf(position) + (forward ? 1 : 0);
		return isLeaf(node) ? position(node, index) : edge(child(node, index), !forward);
	}

	/** Makes a slot in a gap, and returns its position. A failure loses no entry. */
	final long open(long gap) {
		long leaf = nodeOf(gap);
		int index = indexOf(gap);
		if (leaf == 0 || count(leaf) == capacity(leaf)) {
			long moved = makeRoom(leaf, index);
			leaf = nodeOf(moved);
			index = indexOf(moved);
		}
		int count = count(leaf);
		moveEntries(leaf, index, leaf, index + 1, count - index);
		setCount(leaf, count + 1);
		return position(leaf, index);
	}

	/** Returns where a gap of a full leaf is, once that has room. */
	private long makeRoom(long leaf, int index) {
		try {
			if (leaf == 0 || capacity(leaf) < this.most) {
				return position(enlargeRoot(), index);
			}
			long shifted = (leaf != this.root && this.stride > LARGE_ENTRY) ? passToSibling(leaf, index) : 0;
			if (shifted != 0) {
				return shifted;
			}
			// Keys that come in order leave full nodes behind them.
			int middle = (index == this.most) ? this.most - 1 : (index == 0) ? 0 : this.most / 2;
			long sibling = split(leaf, middle, 0);
			return (index <= middle) ? position(leaf, index) : position(sibling, index - middle - 1);
		}
		finally {
			changed();
		}
	}

	/**
	 * Returns where a gap of a full leaf is once a sibling has taken an entry, or 0 if
	 * none can.
	 */
	private long passToSibling(long leaf, int index) {
		long parent = parent(leaf);
		int at = indexInParent(leaf);
		if (at > 0 && index > 0 && count(child(parent, at - 1)) < this.most) {
			rotateLeft(parent, at - 1, child(parent, at - 1), leaf);
			return position(leaf, index - 1);
		}
		if (at < count(parent) && index < this.most && count(child(parent, at + 1)) < this.most) {
			rotateRight(parent, at, leaf, child(parent, at + 1));
			return position(leaf, index);
		}
		return 0;
	}

	private long enlargeRoot() {
		int count = (this.root != 0) ? count(this.root) : 0;
		long larger = newNode(Math.min(2 * count + 1, this.most), true);
		if (this.root != 0) {
			moveEntries(this.root, 0, larger, 0, count);
			setCount(larger, count);
			freeNode(this.root);
		}
		this.root = larger;
		return larger;
	}

	/**
	 * Moves a full node's middle entry up, and those after it to the sibling returned.
	 */
	private long split(long node, int middle, int depth) {
		if (node != this.root && count(parent(node)) == this.most) {
			split(parent(node), this.most / 2, deeper(depth));
		}
		long sibling = newNode(this.most, isLeaf(node));
		if (node == this.root) {
			try {
				this.root = newNode(this.most, false);
			}
			catch (RuntimeException | Error ex) {
				freeNode(sibling);
				throw ex;
			}
			setChild(this.root, 0, node);
		}
		long parent = parent(node);
		int at = indexInParent(node);
		int following = count(parent) - at;
		moveEntries(parent, at, parent, at + 1, following);
		moveChildren(parent, at + 1, parent, at + 2, following);
		moveEntries(node, middle, parent, at, 1);
		setChild(parent, at + 1, sibling);
		setCount(parent, count(parent) + 1);
		moveEntries(node, middle + 1, sibling, 0, this.most - middle - 1);
		moveChildren(node, middle + 1, sibling, 0, this.most - middle);
		setCount(sibling, this.most - middle - 1);
		setCount(node, middle);
		return sibling;
	}

	/** Takes out a slot that holds no entry, and returns the gap that it leaves, or 0. */
	final long shut(long position) {
		if (isLeaf(nodeOf(position))) {
			return shutInLeaf(nodeOf(position), indexOf(position));
		}
		long before = gapBeside(position, false);
		moveEntries(nodeOf(before), indexOf(before) - 1, nodeOf(position), indexOf(position), 1);
		return gapBeside(beside(shutInLeaf(nodeOf(before), indexOf(before) - 1), true), true);
	}

	private long shutInLeaf(long leaf, int index) {
		moveEntries(leaf, index + 1, leaf, index, count(leaf) - index - 1);
		setCount(leaf, count(leaf) - 1);
		long gap = refill(position(leaf, index));
		long node = nodeOf(gap);
		for (int depth = 0; node != this.root; depth = deeper(depth)) {
			node = nodeOf(refill(position(parent(node), 0)));
		}
		long old = this.root;
		if (count(old) == 0) {
			this.root = isLeaf(old) ? 0 : child(old, 0);
			freeNode(old);
		}
		return (this.root != 0) ? gap : 0;
	}

	/**
	 * Refills a node that is under half full from a sibling, and follows a position in
	 * it.
	 */
	private long refill(long position) {
		long node = nodeOf(position);
		if (node == this.root || count(node) >= this.most / 2) {
			return position;
		}
		long parent = parent(node);
		int at = indexInParent(node);
		int separator = Math.max(at - 1, 0);
		long left = child(parent, separator);
		long right = child(parent, separator + 1);
		int before = count(left);
		if (before + count(right) < this.most) {
			merge(parent, separator, left, right);
			return (at == 0) ? position : position(left, before + 1 + indexOf(position));
		}
		if (at == 0) {
			rotateLeft(parent, separator, left, right);
			return position;
		}
		rotateRight(parent, separator, left, right);
		return position(node, indexOf(position) + 1);
	}

	private void merge(long parent, int separator, long left, long right) {
		int before = count(left);
		int following = count(parent) - separator - 1;
		moveEntries(parent, separator, left, before, 1);
		moveEntries(right, 0, left, before + 1, count(right));
		moveChildren(right, 0, left, before + 1, count(right) + 1);
		setCount(left, before + 1 + count(right));
		moveEntries(parent, separator + 1, parent, separator, following);
		moveChildren(parent, separator + 2, parent, separator + 1, following);
		setCount(parent, count(parent) - 1);
		freeNode(right);
	}

	private void rotateLeft(long parent, int separator, long left, long right) {
		moveEntries(parent, separator, left, count(left), 1);
		moveChildren(right, 0, left, count(left) + 1, 1);
		setCount(left, count(left) + 1);
		moveEntries(right, 0, parent, separator, 1);
		moveEntries(right, 1, right, 0, count(right) - 1);
		moveChildren(right, 1, right, 0, count(right));
		setCount(right, count(right) - 1);
	}

	private void rotateRight(long parent, int separator, long left, long right) {
		moveEntries(right, 0, right, 1, count(right));
		moveChildren(right, 0, right, 1, count(right) + 1);
		moveEntries(parent, separator, right, 0, 1);
		moveChildren(left, count(left), right, 0, 1);
		setCount(right, count(right) + 1);
		moveEntries(left, count(left) - 1, parent, separator, 1);
		setCount(left, count(left) - 1);
	}

	@Override
	public final void dispose() {
		if (this.root != 0) {
			disposeSubtree(this.root, 0);
		}
	}

	private void disposeSubtree(long node, int depth) {
		for (int i = 0; i < count(node); i++) {
			destroyEntry(entry(node, i));
		}
		for (int i = 0; i <= count(node) && !isLeaf(node); i++) {
			disposeSubtree(child(node, i), deeper(depth));
		}
		freeNode(node);
	}

	@Override
	protected final int stateBytes() {
		return Long.BYTES;
	}

	@Override
	protected final void saveState(MemorySegment page, long offset) {
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, this.root);
	}

	@Override
	protected final void loadState(MemorySegment page, long offset) {
		this.root = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
	}

	@Override
	protected final void setState(Contents source) {
		this.root = ((TreeNodes<?, ?>) source).root;
	}

}
