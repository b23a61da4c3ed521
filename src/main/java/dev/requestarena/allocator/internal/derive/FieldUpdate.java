package dev.requestarena.allocator.internal.derive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.store.BlockCutter;

/**
 * Replaces the fields of an element that have changed, all or none. The others stay where
 * they are, and so do the views of containers in them.
 */
record FieldUpdate(Store store, long at, int bytes) {

	/**
	 * Builds the new state in a copy of the slot, and then makes that the element.
	 * @param check is given the copy, and may refuse it
	 */
	void apply(List<FieldHandles> fields, Object value, LongConsumer check) {
		List<RecordField<?>> changed = new ArrayList<>();
		long trial = BlockCutter.of(this.store).take(this.bytes, false);
		try {
			BlockCutter.beginElement(this.store);
			this.store.copy(this.at, this.store, trial, this.bytes);
			for (FieldHandles handles : fields) {
				Object part = handles.valueIn(value);
				if (!handles.field().holds(this.store, this.at, part)) {
					construct(handles.field(), trial, part);
					changed.add(handles.field());
				}
			}
			check.accept(trial);
		}
		catch (RuntimeException | Error ex) {
			changed.forEach((field) -> field.destroy(this.store, trial));
			this.store.free(trial, this.bytes);
			throw ex;
		}
		changed.forEach((field) -> field.destroy(this.store, this.at));
		this.store.copy(trial, this.store, this.at, this.bytes);
		this.store.free(trial, this.bytes);
	}

	@SuppressWarnings("unchecked")
	private <V> void construct(RecordField<V> field, long trial, @Nullable Object part) {
		field.construct(this.store, trial, (V) part);
	}

}
