package dev.requestarena.container;

import java.util.RandomAccess;

/**
 * Part of a list. It fails fast once the list has changed other than through it.
 */
class SubList<T> extends ListView<T> {

	private final ListView<T> parent;

	private final int offset;

	private int size;

	private int version;

	SubList(ListView<T> parent, int from, int to) {
		super(parent.body);
		this.parent = parent;
		this.offset = parent.offset() + from;
		this.size = to - from;
		this.version = parent.body.version;
	}

	@Override
	int offset() {
		return this.offset;
	}

	@Override
	void resized(int change) {
		this.size += change;
		this.version = this.body.version;
		this.parent.resized(change);
	}

	@Override
	public int size() {
		this.body.enter(this.version);
		return this.size;
	}

	static final class Indexed<T> extends SubList<T> implements RandomAccess {

		Indexed(ListView<T> parent, int from, int to) {
			super(parent, from, to);
		}

	}

}
