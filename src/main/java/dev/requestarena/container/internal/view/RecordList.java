package dev.requestarena.container.internal.view;

import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.internal.derive.ComponentParts;
import dev.requestarena.allocator.internal.sort.Sorts;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.sequence.Sequence;

/**
 * The methods of a list that reach one {@link Component} of a record where it lies, and
 * do not build the record.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class RecordList<T> extends ElementList<T> {

	protected RecordList(Sequence<T> contents) {
		super(contents);
	}

	/** Reads one component of a record. */
	public <V> @Nullable V get(int index, Component<T, V> component) {
		component = this.contents.elements.own(component);
		long slot = this.contents.slotAt(index);
		return component.read(this.contents.store, slot);
	}

	/** Replaces one component of a record. If that fails, the old value stays. */
	public <V> void set(int index, Component<T, V> component, @Nullable V value) {
		component = this.contents.elements.own(component);
		long slot = this.contents.slotAt(index);
		this.contents.beforeWriting(slot, null);
		component.write(this.contents.store, slot, value);
	}

	/** Reads a whole-number component, which must not be {@code null}. */
	public long getLong(int index, Component<T, ?> component) {
		component = this.contents.elements.own(component);
		long offset = ComponentParts.longOffset(component);
		if (offset >= 0) {
			return this.contents.wordAt(index, offset);
		}
		long slot = this.contents.slotAt(index);
		return component.readLong(this.contents.store, slot);
	}

	/** Replaces a whole-number component. */
	public void setLong(int index, Component<T, ?> component, long value) {
		component = this.contents.elements.own(component);
		long slot = this.contents.slotAt(index);
		this.contents.beforeWriting(slot, null);
		component.writeLong(this.contents.store, slot, value);
	}

	/** Reads a floating-point component, which must not be {@code null}. */
	public double getDouble(int index, Component<T, ?> component) {
		component = this.contents.elements.own(component);
		long slot = this.contents.slotAt(index);
		return component.readDouble(this.contents.store, slot);
	}

	/** Replaces a floating-point component. */
	public void setDouble(int index, Component<T, ?> component, double value) {
		component = this.contents.elements.own(component);
		long slot = this.contents.slotAt(index);
		this.contents.beforeWriting(slot, null);
		component.writeDouble(this.contents.store, slot, value);
	}

	/** Streams a whole-number component, which must not be {@code null}. */
	public LongStream longStream(Component<T, ?> component) {
		Component<T, ?> own = this.contents.elements.own(component);
		return SlotSpliterator.stream(this.contents, ComponentParts.longOffset(own), own::readLong);
	}

	/** Streams a floating-point component, which must not be {@code null}. */
	public DoubleStream doubleStream(Component<T, ?> component) {
		Component<T, ?> own = this.contents.elements.own(component);
		return SlotSpliterator
			.stream(this.contents, ComponentParts.doubleOffset(own),
					(store, slot) -> Unboxed.bits(own.readDouble(store, slot)))
			.mapToDouble(Double::longBitsToDouble);
	}

	/**
	 * Sorts by one component in its natural order, with {@code null} last. The sort is
	 * stable, so sorting by several, the least important first, sorts by them all.
	 */
	public void sortBy(Component<T, ?> component) {
		sortBy(component, false);
	}

	/**
	 * Does what {@link #sortBy} does with the greatest first, and {@code null} still
	 * last.
	 */
	public void sortByDescending(Component<T, ?> component) {
		sortBy(component, true);
	}

	private void sortBy(Component<T, ?> component, boolean descending) {
		Component<T, ?> own = this.contents.elements.own(component);
		this.contents.sortSlots(0, size(), (row) -> Sorts.byComponent(row, own, descending));
	}

}
