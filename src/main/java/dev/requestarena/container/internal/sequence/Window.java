package dev.requestarena.container.internal.sequence;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.internal.store.PageTable;

/**
 * The page of a ring that a loop is passing through, which spares each step the look-ups
 * from an index to a page. It opens only on an outermost container in a confined arena,
 * where no other thread can reach the page, and it is shut at each change that could move
 * an element.
 */
final class Window {

	private static final PageTable NO_PAGES = new PageTable(DefaultAllocator.of());

	static final Window SHUT = new Window();

	private PageTable pages = NO_PAGES;

	private MemorySegment page = MemorySegment.NULL;

	/** Where in the page the element with index 0 would lie. */
	private long origin;

	private int from;

	/** It may reach past the last element, over room for more. */
	int to;

	void show(PageTable pages, MemorySegment page, long origin, int from, int to) {
		this.pages = pages;
		this.page = page;
		this.origin = origin;
		this.from = from;
		this.to = to;
	}

	boolean shows(long index) {
		return index >= this.from && index < this.to;
	}

	/** Reads a word, by its distance in bytes from the first element. */
	long getLong(long at) {
		return this.pages.getLong(this.page, this.origin + at);
	}

	void setLong(long at, long value) {
		this.pages.setLong(this.page, this.origin + at, value);
	}

	void setByte(long at, byte value) {
		try {
			this.page.set(ValueLayout.JAVA_BYTE, this.origin + at, value);
		}
		catch (IllegalStateException ex) {
			throw this.pages.released();
		}
	}

}
