package dev.requestarena.container.internal.view;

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
		super(parent.contents);
		this.parent = parent;
		this.offset = parent.offset() + from;
		this.size = to - from;
		this.version = parent.contents.version;
	}

	@Override
	int offset() {
		return this.offset;
	}

	@Override
	void resized(int change) {
		this.size += change;
		this.version = this.contents.version;
		this.parent.resized(change);
	}

	@Override
	public int size() {
		this.contents.enter(this.version);
		return this.size;
	}

	static final class Indexed<T> extends SubList<T> implements RandomAccess {

		Indexed(ListView<T> parent, int from, int to) {
			super(parent, from, to);
		}

	}

}
