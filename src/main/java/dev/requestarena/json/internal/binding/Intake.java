package dev.requestarena.json.internal.binding;

import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadCapability;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.exc.MismatchedInputException;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.container.PmrContainer;
import dev.requestarena.container.PmrDeque;
import dev.requestarena.container.PmrVector;
import dev.requestarena.container.internal.core.NestedType;
import dev.requestarena.container.internal.sequence.Sequence;
import dev.requestarena.container.internal.table.Table;
import dev.requestarena.container.internal.view.MapView;
import dev.requestarena.container.internal.view.Views;
import dev.requestarena.json.internal.meter.Stretch;
import dev.requestarena.json.internal.scan.ElementLanes;

/**
 * One container while it is filled. Each element leaves the heap as soon as it has been
 * added.
 */
final class Intake {

	private final PmrContainer<?> container;

	private final Filling filling;

	private final @Nullable JsonParser parser;

	private final Stretch stretch;

	private int earlierParts;

	private final Object target;

	private final int depth;

	private int earlierIds;

	private @Nullable Runnable lane;

	private int added;

	private Intake(PmrContainer<?> container, Filling filling, @Nullable JsonParser parser) {
		this.container = container;
		this.filling = filling;
		this.parser = parser;
		this.stretch = filling.begin(parser);
		this.earlierParts = filling.partCount();
		this.target = (container instanceof Map) ? new MapTarget() : new CollectionTarget();
		this.depth = depth();
		this.earlierIds = (filling.ids != null) ? filling.ids.idCount() : 0;
	}

	private int depth() {
		return (this.parser != null && this.parser.streamReadContext() != null)
				? this.parser.streamReadContext().getNestingDepth() : 0;
	}

	/**
	 * Jackson would set a forward reference on the heap, after the element was copied. If
	 * the reference is the element, it adds the object as soon as it has read the id.
	 */
	private void checkWhole() {
		ObjectIds ids = this.filling.ids;
		if (ids != null && ids.idCount() > this.earlierIds) {
			if (ids.isAnyAwaited(this.earlierIds) || depth() > this.depth) {
				throw new IllegalArgumentException(
						"an element is copied when it is added, so it cannot refer to an object id that comes later; send each object before the references to it");
			}
			this.earlierIds = ids.idCount();
		}
	}

	/**
	 * Makes a container, and has an action fill it. Nothing stays allocated if that
	 * fails.
	 * @param action returns {@link #asTarget()}, or else what is to stand in the
	 * container's place
	 */
	static @Nullable Object fill(NestedType<?> type, Filling filling, @Nullable JsonParser parser,
			Function<Intake, @Nullable Object> action) {
		PmrContainer<?> container = (PmrContainer<?>) type.newContainer(filling.allocator());
		Intake intake = new Intake(container, filling, parser);
		boolean wanted = false;
		try {
			Object result = intake.run(action);
			wanted = intake.isTarget(result);
			return wanted ? container : result;
		}
		finally {
			if (wanted) {
				filling.made(intake.stretch, container::close);
			}
			else {
				container.close();
			}
		}
	}

	static PmrContainer<?> empty(NestedType<?> type, DeserializationContext context) {
		return (PmrContainer<?>) Objects
			.requireNonNull(fill(type, Filling.of(context), context.getParser(), Intake::asTarget));
	}

	/** Does what {@link #fill} does, for a container that is there already. */
	static @Nullable Object update(PmrContainer<?> container, Filling filling, @Nullable JsonParser parser,
			Function<Intake, @Nullable Object> action) {
		Intake intake = new Intake(container, filling, parser);
		Object result = intake.run(action);
		if (intake.target instanceof MapTarget map) {
			map.keepMerged();
		}
		intake.stretch.end();
		return intake.isTarget(result) ? container : result;
	}

	/**
	 * Has an action put one member of an object in a map. Members that follow one another
	 * share an intake, so that their names do not count as being on the heap either.
	 */
	@SuppressWarnings("ReferenceEquality")
	static void addMember(PmrContainer<?> map, Filling filling, JsonParser parser, String name, Runnable action) {
		Intake intake = (filling.members != null && filling.members.container == map) ? filling.members
				: new Intake(map, filling, parser);
		intake.earlierParts = filling.partCount();
		intake.run((_) -> {
			action.run();
			return null;
		});
		intake.stretch.end();
		filling.meter.keepName(name);
		filling.members = intake;
	}

	/** Makes a hashed map that is still empty keep the order of the document. */
	static void keepOrder(PmrContainer<?> map) {
		if (Views.contentsOf(map) instanceof Table<?, ?> table) {
			table.keepOrder();
		}
	}

	private @Nullable Object run(Function<Intake, @Nullable Object> action) {
		Intake outer = this.filling.innermost;
		this.filling.innermost = this;
		try {
			return action.apply(this);
		}
		finally {
			this.filling.innermost = outer;
			elementDone();
		}
	}

	@SuppressWarnings("ReferenceEquality")
	private boolean isTarget(@Nullable Object result) {
		return result == this.target;
	}

	private void elementDone() {
		this.filling.closePartsFrom(this.earlierParts);
		this.stretch.rewind();
	}

	/** Has a fast lane take its turn after each element that Jackson adds. */
	void openLane(ElementLanes lanes, JsonParser parser, DeserializationContext context) {
		ElementType<?> slots = ((this.container instanceof PmrVector || this.container instanceof PmrDeque)
				&& Views.contentsOf(this.container) instanceof Sequence<?> sequence && sequence.store.isPlain())
						? sequence.elements.type : null;
		this.lane = lanes.open(SkippingParser.bare(parser), context, slots, this::append);
	}

	/** Gives the lane the first turn too, and wraps a failure as Jackson's loop would. */
	void startLane(DeserializationContext context) {
		try {
			runLane();
		}
		catch (RuntimeException ex) {
			throw context.isEnabled(DeserializationFeature.WRAP_EXCEPTIONS) ? DatabindException.wrapWithPath(context,
					ex, new JacksonException.Reference(this.target, this.added)) : ex;
		}
	}

	private void runLane() {
		if (this.lane != null) {
			this.lane.run();
		}
	}

	void add(@Nullable Object element) {
		try {
			checkWhole();
			append(present(element));
		}
		catch (IllegalArgumentException | NullPointerException ex) {
			throw mismatch(ex);
		}
		runLane();
	}

	@SuppressWarnings("unchecked")
	private void append(Object element) {
		((Collection<Object>) this.container).add(element);
		this.added++;
		elementDone();
	}

	void put(@Nullable Object key, @Nullable Object value) {
		store(key, value);
		if (key instanceof String name) {
			this.filling.meter.keepName(name);
		}
		elementDone();
	}

	@SuppressWarnings("unchecked")
	private void store(@Nullable Object key, @Nullable Object value) {
		keepOrder(this.container);
		try {
			checkWhole();
			((MapView<Object, Object>) this.container).insertOrAssign(present(key), present(value));
		}
		catch (IllegalArgumentException | NullPointerException ex) {
			throw mismatch(ex);
		}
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
		return this.target;
	}

	private final class CollectionTarget extends AbstractCollection<Object> {

		@Override
		public boolean add(@Nullable Object element) {
			Intake.this.add(element);

			return true;
		}

		/** Jackson puts this in the path of an error. */
		@Override
		public int size() {
			return Intake.this.added;
		}

		@Override
		public Iterator<Object> iterator() {
			return Collections.emptyIterator();
		}

	}

	private final class MapTarget extends AbstractMap<Object, Object> {

		/** The copy of a value into which Jackson may be merging. */
		private @Nullable Entry<Object, Object> merged;

		@Override
		public @Nullable Object get(@Nullable Object key) {
			keepMerged();
			Object value = changeable(key);
			this.merged = (key != null && value != null && !(value instanceof PmrContainer)) ? Map.entry(key, value)
					: null;
			return value;
		}

		private @Nullable Object changeable(@Nullable Object key) {
			return switch (((Map<?, ?>) Intake.this.container).get(key)) {
				case null -> null;
				case PmrContainer<?> view -> view;
				case List<?> list -> new ArrayList<>(list);
				case Set<?> set when !(set instanceof SortedSet) -> new LinkedHashSet<>(set);
				case Map<?, ?> map when !(map instanceof SortedMap) -> new LinkedHashMap<>(map);
				case Object other -> other;
			};
		}

		void keepMerged() {
			Entry<Object, Object> entry = this.merged;
			this.merged = null;
			if (entry != null) {
				store(entry.getKey(), entry.getValue());
			}
		}

		/** Jackson needs the old value only to gather the repeated elements of XML. */
		@Override
		public @Nullable Object put(@Nullable Object key, @Nullable Object value) {
			keepMerged();
			JsonParser source = Intake.this.parser;
			Object old = (source != null
					&& source.streamReadCapabilities().isEnabled(StreamReadCapability.DUPLICATE_PROPERTIES))
							? changeable(key) : null;
			Intake.this.put(key, value);
			return old;
		}

		@Override
		public Set<Entry<Object, Object>> entrySet() {
			return Set.of();
		}

	}

}
