package dev.requestarena.container;

/**
 * The links and balance of an AVL tree. A node is its two children, then its parent with
 * its height in the top byte, then its entry. Nodes never move, and 0 is none.
 */
abstract class AvlBody<K, V> extends TableBody<K, V> {

	/** A side is the offset of that child's link. */
	static final int LEFT = 0;

	static final int RIGHT = 8;

	private static final int PARENT = 16;

	private static final int KEY = 24;

	private static final int HEIGHT_SHIFT = 56;

	private static final long REFERENCE_MASK = (1L << HEIGHT_SHIFT) - 1;

	long root;

	AvlBody(Layout<K, V> layout) {
		super(layout, KEY, 0);
	}

	static int opposite(int side) {
		return RIGHT - side;
	}

	final long child(long node, int side) {
		return this.store.getLong(node + side);
	}

	private long parent(long node) {
		return this.store.getLong(node + PARENT) & REFERENCE_MASK;
	}

	private long height(long node) {
		return (node != 0) ? this.store.getLong(node + PARENT) >>> HEIGHT_SHIFT : 0;
	}

	private void setParentAndHeight(long node, long parent, long height) {
		this.store.setLong(node + PARENT, parent | (height << HEIGHT_SHIFT));
	}

	private void setChild(long parent, int side, long child) {
		if (parent == 0) {
			this.root = child;
		}
		else {
			this.store.setLong(parent + side, child);
		}
		if (child != 0) {
			setParentAndHeight(child, parent, height(child));
		}
	}

	/** Hangs another subtree where a node hangs. */
	private void substitute(long node, long other) {
		long parent = parent(node);
		setChild(parent, (parent != 0 && child(parent, RIGHT) == node) ? RIGHT : LEFT, other);
	}

	/** Returns the node furthest to one side of a subtree. */
	final long extreme(long subtree, int side) {
		long node = subtree;
		while (node != 0 && child(node, side) != 0) {
			node = child(node, side);
		}
		return node;
	}

	/** Returns the next node in order towards one side. */
	final long neighbour(long start, int side) {
		if (child(start, side) != 0) {
			return extreme(child(start, side), opposite(side));
		}
		long node = start;
		while (parent(node) != 0 && child(parent(node), side) == node) {
			node = parent(node);
		}
		return parent(node);
	}

	final void attach(long parent, int side, long node) {
		this.store.setLong(node + LEFT, 0);
		this.store.setLong(node + RIGHT, 0);
		setParentAndHeight(node, parent, 1);
		setChild(parent, side, node);
		rebalance(parent);
		resized(1);
	}

	final void eraseNode(long node) {
		long left = child(node, LEFT);
		long right = child(node, RIGHT);
		long lowestChange = parent(node);
		if (left == 0 || right == 0) {
			substitute(node, (left != 0) ? left : right);
		}
		else {
			long heir = extreme(right, LEFT);
			lowestChange = (heir == right) ? heir : parent(heir);
			if (heir != right) {
				substitute(heir, child(heir, RIGHT));
				setChild(heir, RIGHT, right);
			}
			setChild(heir, LEFT, left);
			setParentAndHeight(heir, 0, height(node));
			substitute(node, heir);
		}
		rebalance(lowestChange);
		deleteNode(node);
		resized(-1);
	}

	/** Works up from a node until a subtree is as high as it was. */
	private void rebalance(long start) {
		long node = start;
		while (node != 0) {
			long before = height(node);
			long lean = height(child(node, RIGHT)) - height(child(node, LEFT));
			if (Math.abs(lean) > 1) {
				int side = (lean > 0) ? RIGHT : LEFT;
				long heavy = child(node, side);
				if (height(child(heavy, opposite(side))) > height(child(heavy, side))) {
					raise(heavy, opposite(side));
				}
				node = raise(node, side);
			}
			else {
				measure(node);
			}
			node = (height(node) != before) ? parent(node) : 0;
		}
	}

	/** Rotates a node's child into its place, and returns that child. */
	private long raise(long node, int side) {
		long child = child(node, side);
		substitute(node, child);
		setChild(node, side, child(child, opposite(side)));
		setChild(child, opposite(side), node);
		measure(node);
		measure(child);
		return child;
	}

	private void measure(long node) {
		setParentAndHeight(node, parent(node), 1 + Math.max(height(child(node, LEFT)), height(child(node, RIGHT))));
	}

	@Override
	final void dispose() {
		deleteSubtree(this.root);
	}

	private void deleteSubtree(long node) {
		if (node != 0) {
			deleteSubtree(child(node, LEFT));
			deleteSubtree(child(node, RIGHT));
			deleteNode(node);
		}
	}

	@Override
	final int words() {
		return 1;
	}

	@Override
	final long word(int index) {
		return this.root;
	}

	@Override
	final void word(int index, long value) {
		this.root = value;
	}

}
