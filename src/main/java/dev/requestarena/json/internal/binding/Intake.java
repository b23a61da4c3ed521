package dev.requestarena.json.internal.binding;

import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.exc.MismatchedInputException;

import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.internal.core.NestedType;
import dev.requestarena.container.internal.view.MapView;

/**
 * One container while it is filled. Each element leaves the heap as soon as it has been
 * added.
 */
final class Intake {

	private final PmrContainer<?> container;

	private final Filling filling;

	private final JsonParser parser;

	private final long mark;

	private final int earlierParts;

	private Intake(PmrContainer<?> container, Filling filling, JsonParser parser) {
		this.container = container;
		this.filling = filling;
		this.parser = parser;
		this.mark = filling.meter.mark();
		this.earlierParts = filling.partCount();
	}

	/**
	 * Makes a container, and has an action fill it. Nothing stays allocated if that
	 * fails.
	 */
	static Object fill(NestedType<?> type, Filling filling, JsonParser parser, Consumer<Intake> action) {
		PmrContainer<?> container = (PmrContainer<?>) type.newContainer(filling.allocator());
		Intake intake = new Intake(container, filling, parser);
		filling.open++;
		try {
			action.accept(intake);
		}
		catch (RuntimeException | Error ex) {
			container.close();
			throw ex;
		}
		finally {
			filling.open--;
			intake.elementDone();
		}
		filling.made(container::close);
		return container;
	}

	private void elementDone() {
		this.filling.closePartsFrom(this.earlierParts);
		this.filling.meter.rewind(this.mark);
	}

	@SuppressWarnings("unchecked")
	void add(@Nullable Object element) {
		try {
			((Collection<Object>) this.container).add(present(element));
		}
		catch (IllegalArgumentException | NullPointerException ex) {
			throw mismatch(ex);
		}
		elementDone();
	}

	@SuppressWarnings("unchecked")
	void put(@Nullable Object key, @Nullable Object value) {
		try {
			((MapView<Object, Object>) this.container).insertOrAssign(present(key), present(value));
		}
		catch (IllegalArgumentException | NullPointerException ex) {
			throw mismatch(ex);
		}
		if (key instanceof String name) {
			this.filling.meter.keepName(name);
		}
		elementDone();
	}

	private static Object present(@Nullable Object element) {
		if (element == null) {
			throw new IllegalArgumentException("it holds no null; declare its elements as Optional to accept one");
		}
		return element;
	}

	private JacksonException mismatch(RuntimeException cause) {
		return MismatchedInputException.from(this.parser, this.container.getClass(),
				"Cannot add to a " + this.container.getClass().getSimpleName() + ": " + cause.getMessage());
	}

	/** Returns what Jackson's own deserializer can add to. */
	Object asTarget() {
		return (this.container instanceof Map) ? new MapTarget() : new CollectionTarget();
	}

	private final class CollectionTarget extends AbstractCollection<Object> {

		private int size;

		@Override
		public boolean add(@Nullable Object element) {
			Intake.this.add(element);
			this.size++;
			return true;
		}

		/** Jackson puts this in the path of an error. */
		@Override
		public int size() {
			return this.size;
		}

		@Override
		public Iterator<Object> iterator() {
			return Collections.emptyIterator();
		}

	}

	private final class MapTarget extends AbstractMap<Object, Object> {

		@Override
		public @Nullable Object put(@Nullable Object key, @Nullable Object value) {
			Intake.this.put(key, value);
			return null;
		}

		@Override
		public Set<Entry<Object, Object>> entrySet() {
			return Set.of();
		}

	}

}
