package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Set;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.memory.AllocationException;

/**
 * Makes sure that a record or class with code of its own reads back as it went in.
 * Reading has to call the constructor, so the constructor must leave its own results as
 * they are.
 *
 * @param hidden the components that only a hand-written accessor gives
 */
record RoundTrip<T>(RecordType<T> type, List<FieldHandles> fields, List<RecordComponent> hidden) {

	/** Refuses a value that has just been put in a slot, unless it reads back. */
	void check(Store store, long at, T value) {
		T read;
		try {
			read = this.type.read(store, at);
		}
		catch (AllocationException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			throw refusal(this.type, "its constructor rejects the stored components with " + ex, ex);
		}
		RecordField<?> changed = this.type.javaType().isRecord() ? changed(store, at, read) : spoiled(store, at, read);
		if (changed != null) {
			throw refusal(changed.name(), "the constructor changes it a second time", null);
		}
		// With an array in it, a record does not even equal a second reading.
		if (!this.hidden.isEmpty() && !read.equals(value) && read.equals(this.type.read(store, at))) {
			throw new IllegalArgumentException("Cannot store " + this.type + ": the accessors of "
					+ this.hidden.stream().map(RecordComponent::getName).toList()
					+ " do not give back the fields. Open its package to dev.requestarena");
		}
	}

	/**
	 * A class's fields are set after its constructor, which can still change their parts.
	 */
	private @Nullable RecordField<?> spoiled(Store store, long at, T read) {
		return this.type.holds(store, at, read) ? null
				: this.fields.stream()
					.filter((handles) -> !handles.field().holds(store, at, handles.valueIn(read)))
					.<RecordField<?>>map(FieldHandles::field)
					.findFirst()
					.orElse(null);
	}

	private IllegalArgumentException refusal(Object name, String reason, @Nullable Throwable cause) {
		if (!this.type.javaType().isRecord()) {
			return new IllegalArgumentException("Cannot store " + name + ": reading it needs a new instance, and "
					+ reason + ". Add a constructor without parameters, which may be private", cause);
		}
		return new IllegalArgumentException("Cannot store " + name + ": reading a record builds it again, and " + reason
				+ ". Move that step to a static factory method, or give the record a type with ElementTypes.mapped",
				cause);
	}

	private @Nullable RecordField<?> changed(Store store, long at, T read) {
		if (this.type.componentsMatch(store, at, read)) {
			return null;
		}
		for (FieldHandles handles : this.fields) {
			RecordField<?> field = handles.field();
			Object given = field.read(store, at);
			Object kept = handles.valueIn(read);
			// A set that is declared as a collection may be copied in another order.
			boolean reordered = kept instanceof Set<?> set && given instanceof List<?> list && set.size() == list.size()
					&& set.containsAll(list);
			// A type without equality matches nothing, so it cannot show a change.
			if (!reordered && !field.matches(store, at, kept) && field.matches(store, at, given)) {
				return field;
			}
		}
		return null;
	}

	/**
	 * Replaces one component, after a trial in a copy of the slot. If the constructor
	 * makes something else of it, the record that it makes replaces the whole.
	 */
	<V> void write(RecordField<V> field, Store store, long at, @Nullable V value) {
		long trial = store.allocate(this.type.byteSize());
		try {
			store.copy(at, store, trial, this.type.byteSize());
			field.construct(store, trial, value);
			try {
				T read = readIfValid(store, trial);
				if (read != null && changed(store, trial, read) != null) {
					store.replace(this.type, at, read);
				}
				else {
					field.replace(store, at, value);
				}
			}
			finally {
				field.destroy(store, trial);
			}
		}
		finally {
			store.free(trial, this.type.byteSize());
		}
	}

	/** A record may be invalid between two writes, such as those of a range's ends. */
	private @Nullable T readIfValid(Store store, long at) {
		try {
			return this.type.read(store, at);
		}
		catch (AllocationException ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

}
