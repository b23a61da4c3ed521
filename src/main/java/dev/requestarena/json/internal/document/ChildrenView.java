package dev.requestarena.json.internal.document;

import java.util.AbstractSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.IntFunction;

/**
 * One thing from each child of an array or an object, as a collection that cannot be
 * changed.
 */
public final class ChildrenView<T> extends AbstractSet<T> {

	private final Document document;

	private final int container;

	private final IntFunction<T> reader;

	public ChildrenView(Document document, int container, IntFunction<T> reader) {
		this.document = document;
		this.container = container;
		this.reader = reader;
	}

	@Override
	public int size() {
		return this.document.sizeOf(this.container);
	}

	@Override
	public Spliterator<T> spliterator() {
		return Spliterators.spliterator(this, Spliterator.ORDERED | Spliterator.NONNULL);
	}

	@Override
	public Iterator<T> iterator() {
		Document.Children children = this.document.childrenOf(this.container);
		return new Iterator<>() {

			@Override
			public boolean hasNext() {
				return children.hasNext();
			}

			@Override
			public T next() {
				if (!hasNext()) {
					throw new NoSuchElementException();
				}
				return ChildrenView.this.reader.apply(children.next());
			}

		};
	}

}
