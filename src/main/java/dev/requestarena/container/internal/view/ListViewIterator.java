package dev.requestarena.container.internal.view;

import java.util.ListIterator;
import java.util.NoSuchElementException;

import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.sequence.Sequence;

/**
 * The fail-fast iterator of every list.
 */
final class ListViewIterator<T> implements ListIterator<T> {

	private final ListView<T> list;

	private final Sequence<T> contents;

	private final long pass;

	private int version;

	private int size;

	private int index;

	/** The position of the element after the cursor. */
	private long position;

	/** 1 after {@code next}, -1 after {@code previous}, else 0. */
	private int lastMove;

	ListViewIterator(ListView<T> list, int index) {
		this.list = list;
		this.contents = list.contents;
		this.position = list.locateGap(index);
		this.index = index;
		this.size = list.size();
		this.pass = this.contents.pass();
		this.version = this.contents.version;
	}

	/** After a change behind its back it says yes, so that {@link #next()} reports it. */
	@Override
	public boolean hasNext() {
		this.contents.check();
		return this.contents.orFinish(this.index < this.size || this.contents.version != this.version);
	}

	@Override
	public boolean hasPrevious() {
		this.contents.enter();
		return this.index > 0;
	}

	@Override
	public T next() {
		this.contents.refresh(this.version);
		if (this.index >= this.size) {
			this.contents.enter();
			throw new NoSuchElementException();
		}
		T element = this.contents.read(this.position);
		this.position = this.contents.after(this.position);
		this.index++;
		this.lastMove = 1;
		return element;
	}

	@Override
	public T previous() {
		this.contents.enter(this.version);
		if (this.index == 0) {
			throw new NoSuchElementException();
		}
		this.position = this.contents.before(this.position);
		this.index--;
		this.lastMove = -1;
		return this.contents.read(this.position);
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
		this.size--;
		this.index -= Math.max(this.lastMove, 0);
		this.lastMove = 0;
		this.version = this.contents.version;
	}

	@Override
	public void set(T element) {
		this.contents.overwrite(lastReturned(), ElementAccess.nonNull(element), this.pass);
	}

	@Override
	public void add(T element) {
		this.contents.enter(this.version);
		try {
			this.position = this.contents.after(this.list.insert(this.position, element));
			this.index++;
			this.size++;
			this.lastMove = 0;
		}
		finally {
			this.version = this.contents.version;
		}
	}

	private long lastReturned() {
		if (this.lastMove == 0) {
			throw new IllegalStateException("Call next() or previous() first");
		}
		this.contents.enter(this.version);
		return (this.lastMove > 0) ? this.contents.before(this.position) : this.position;
	}

}
