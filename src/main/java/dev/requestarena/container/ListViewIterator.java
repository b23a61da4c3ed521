package dev.requestarena.container;

import java.util.ListIterator;
import java.util.NoSuchElementException;

/**
 * The fail-fast iterator of every list.
 */
final class ListViewIterator<T> implements ListIterator<T> {

	private final ListView<T> list;

	private final ListBody<T> body;

	private int version;

	private int index;

	/** The position of the element after the cursor. */
	private long position;

	/** 1 after {@code next}, -1 after {@code previous}, else 0. */
	private int lastMove;

	ListViewIterator(ListView<T> list, int index) {
		this.list = list;
		this.body = list.body;
		this.position = list.locateGap(index);
		this.index = index;
		this.version = this.body.version;
	}

	/** After a change behind its back it says yes, so that {@link #next()} reports it. */
	@Override
	public boolean hasNext() {
		return this.index < this.list.size() || this.body.version != this.version;
	}

	@Override
	public boolean hasPrevious() {
		this.body.enter();
		return this.index > 0;
	}

	@Override
	public T next() {
		this.body.enter(this.version);
		if (!hasNext()) {
			throw new NoSuchElementException();
		}
		T element = this.body.read(this.position);
		this.position = this.body.after(this.position);
		this.index++;
		this.lastMove = 1;
		return element;
	}

	@Override
	public T previous() {
		this.body.enter(this.version);
		if (this.index == 0) {
			throw new NoSuchElementException();
		}
		this.position = this.body.before(this.position);
		this.index--;
		this.lastMove = -1;
		return this.body.read(this.position);
	}

	@Override
	public int nextIndex() {
		return this.index;
	}

	@Override
	public int previousIndex() {
		return this.index - 1;
	}

	@Override
	public void remove() {
		this.position = this.list.eraseAt(lastReturned(), 1);
		this.index -= Math.max(this.lastMove, 0);
		this.lastMove = 0;
		this.version = this.body.version;
	}

	@Override
	public void set(T element) {
		this.body.replace(lastReturned(), Datum.nonNull(element), Datum.OBJECT);
	}

	@Override
	public void add(T element) {
		this.body.enter(this.version);
		try {
			this.position = this.body.after(this.list.insert(this.position, element));
			this.index++;
			this.lastMove = 0;
		}
		finally {
			this.version = this.body.version;
		}
	}

	private long lastReturned() {
		if (this.lastMove == 0) {
			throw new IllegalStateException("Call next() or previous() first");
		}
		this.body.enter(this.version);
		return (this.lastMove > 0) ? this.body.before(this.position) : this.position;
	}

}
