package dev.requestarena.container.internal.sequence;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.internal.sort.Numbers;
import dev.requestarena.allocator.internal.sort.Sortable;
import dev.requestarena.allocator.internal.store.BlockCutter;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.ElementAccess;
import dev.requestarena.container.internal.core.Unboxed;

/**
 * A doubly linked list. A position is a node, and 0 is the end.
 * <p>
 * {@code Collections.reverse}, {@code rotate} and {@code shuffle} read a linked list's
 * elements, overwrite them through iterators, and only then write what they have read. So
 * an element that may hold containers is not destroyed when an iterator overwrites it,
 * but is retired: its views work until the list is resized, or a later iterator
 * overwrites.
 */
public final class LinkedSequence<T> extends Sequence<T> {

	private static final int NEXT = 8;

	private static final int ELEMENT = 16;

	/**
	 * An anchor is a block with the newest retired node, and the count of retirements.
	 */
	private static final int ANCHOR_BYTES = 16;

	private static final int RETIREMENTS = 8;

	private final Function<LinkedSequence<T>, Object> wrapper;

	private long first;

	private long last;

	/** Made with the first element if they may hold containers, so a view knows of it. */
	private long anchor;

	public LinkedSequence(ElementAccess<T> elements, Function<LinkedSequence<T>, Object> wrapper) {
		super(elements);
		this.wrapper = wrapper;
	}

	@Override
	public boolean isIndexed() {
		return false;
	}

	@Override
	public long slot(long node) {
		return node + ELEMENT;
	}

	@Override
	public long position(long index) {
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
	public long after(long node) {
		return (node != 0) ? this.pages.getLong(node + NEXT) : this.first;
	}

	@Override
	public long before(long node) {
		return (node != 0) ? this.pages.getLong(node) : this.last;
	}

	private void join(long left, long right) {
		if (left != 0) {
			this.pages.setLong(left + NEXT, right);
		}
		else {
			this.first = right;
		}
		if (right != 0) {
			this.pages.setLong(right, left);
		}
		else {
			this.last = left;
		}
	}

	private long nodeBytes() {
		return (long) ELEMENT + this.elements.type.byteSize();
	}

	private long newNode(Object value, long bits) {
		long node = BlockCutter.of(this.store).take(nodeBytes(), false);
		try {
			this.elements.construct(this.store, slot(node), value, bits);
			return node;
		}
		catch (RuntimeException | Error ex) {
			this.store.free(node, nodeBytes());
			throw ex;
		}
	}

	@Override
	public long insert(long position, Object value, long bits) {
		checkSize(this.size + 1);
		if (this.anchor == 0 && this.elements.mayNest) {
			this.anchor = BlockCutter.of(this.store).take(ANCHOR_BYTES, false);
			this.pages.zero(this.anchor, ANCHOR_BYTES);
			changed();
		}
		long node = newNode(value, bits);
		join(before(position), node);
		join(node, position);
		resized(1);
		destroyRetired();
		return node;
	}

	@Override
	public long erase(long position, long count) {
		long previous = before(position);
		long following = free(position, count);
		join(previous, following);
		resized(-count);
		destroyRetired();
		return following;
	}

	private long free(long position, long count) {
		long node = position;
		for (long i = 0; i < count && node != 0; i++) {
			long next = after(node);
			beforeWriting(slot(node), null);
			this.elements.destroy(this.store, slot(node));
			this.store.free(node, nodeBytes());
			node = next;
		}
		return node;
	}

	@Override
	public long pass() {
		return (this.anchor != 0) ? this.pages.getLong(this.anchor + RETIREMENTS) : 0;
	}

	@Override
	public void overwrite(long position, Object value, long pass) {
		if (this.anchor == 0 || this.elements.isViewOf(this.store, slot(position), value)) {
			super.overwrite(position, value, pass);
			return;
		}
		if (!beforeWriting(slot(position), value)) {
			return;
		}
		long node = newNode(value, Unboxed.OBJECT);
		swap(node, position);
		long retirements = pass();
		if (retirements == pass) {
			destroyRetired();
		}
		this.pages.setLong(node + NEXT, this.pages.getLong(this.anchor));
		this.pages.setLong(this.anchor, node);
		this.pages.setLong(this.anchor + RETIREMENTS, retirements + 1);
	}

	private void destroyRetired() {
		if (this.anchor != 0) {
			free(this.pages.getLong(this.anchor), pass());
			this.pages.setLong(this.anchor, 0);
		}
	}

	@Override
	public void sortSlots(int from, int to, Consumer<Sortable> sort) {
		try (Numbers slots = Numbers.scratch(this.store, ElementTypes.LONG, (long) to - from)) {
			long node = position(from);
			for (int i = 0; i < to - from; i++) {
				slots.set(i, slot(node));
				node = after(node);
			}
			sort.accept(sortable(to - from, slots::get));
		}
		changed();
	}

	@Override
	public void dispose() {
		free(this.first, this.size);
		destroyRetired();
		if (this.anchor != 0) {
			this.store.free(this.anchor, ANCHOR_BYTES);
		}
	}

	@Override
	public Contents blank() {
		return new LinkedSequence<>(this.elements, this.wrapper);
	}

	@Override
	public Object wrap() {
		return this.wrapper.apply(this);
	}

	@Override
	protected int stateBytes() {
		return 3 * Long.BYTES;
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset, this.first);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + Long.BYTES, this.last);
		page.set(ValueLayout.JAVA_LONG_UNALIGNED, offset + 2 * Long.BYTES, this.anchor);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		this.first = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset);
		this.last = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + Long.BYTES);
		this.anchor = page.get(ValueLayout.JAVA_LONG_UNALIGNED, offset + 2 * Long.BYTES);
	}

	@Override
	protected void setState(Contents source) {
		LinkedSequence<?> list = (LinkedSequence<?>) source;
		this.first = list.first;
		this.last = list.last;
		this.anchor = list.anchor;
	}

}
