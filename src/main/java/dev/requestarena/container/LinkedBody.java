package dev.requestarena.container;

/**
 * A doubly linked list. A position is a node, and 0 is the end.
 */
final class LinkedBody<T> extends ListBody<T> {

	private static final int NEXT = 8;

	private static final int ELEMENT = 16;

	private long first;

	private long last;

	LinkedBody(Column<T> column) {
		super(column);
	}

	@Override
	boolean isIndexed() {
		return false;
	}

	@Override
	long slot(long node) {
		return node + ELEMENT;
	}

	@Override
	long position(long index) {
		long node = 0;
		if (index < this.size - index) {
			for (long i = 0; i <= index; i++) {
				node = after(node);
			}
		}
		else {
			for (long i = this.size; i > index; i--) {
				node = before(node);
			}
		}
		return node;
	}

	@Override
	long after(long node) {
		return (node != 0) ? this.store.getLong(node + NEXT) : this.first;
	}

	@Override
	long before(long node) {
		return (node != 0) ? this.store.getLong(node) : this.last;
	}

	private void join(long left, long right) {
		if (left != 0) {
			this.store.setLong(left + NEXT, right);
		}
		else {
			this.first = right;
		}
		if (right != 0) {
			this.store.setLong(right, left);
		}
		else {
			this.last = left;
		}
	}

	private long nodeBytes() {
		return (long) ELEMENT + this.column.type.byteSize();
	}

	@Override
	long insert(long position, Object value, long bits) {
		checkSize(this.size + 1);
		long node = this.store.allocate(nodeBytes());
		try {
			this.column.construct(this.store, slot(node), value, bits);
		}
		catch (RuntimeException | Error ex) {
			this.store.free(node, nodeBytes());
			throw ex;
		}
		join(before(position), node);
		join(node, position);
		resized(1);
		return node;
	}

	@Override
	long erase(long position, long count) {
		long previous = before(position);
		long following = free(position, count);
		join(previous, following);
		resized(-count);
		return following;
	}

	private long free(long position, long count) {
		long node = position;
		for (long i = 0; i < count; i++) {
			long next = after(node);
			this.column.destroy(this.store, slot(node));
			this.store.free(node, nodeBytes());
			node = next;
		}
		return node;
	}

	@Override
	void dispose() {
		free(this.first, this.size);
	}

	@Override
	Body blank() {
		return new LinkedBody<>(this.column);
	}

	@Override
	Object wrap() {
		return new PmrList<>(this);
	}

	@Override
	int words() {
		return 2;
	}

	@Override
	long word(int index) {
		return (index == 0) ? this.first : this.last;
	}

	@Override
	void word(int index, long value) {
		if (index == 0) {
			this.first = value;
		}
		else {
			this.last = value;
		}
	}

}
