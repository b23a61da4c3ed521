package dev.requestarena.json.internal.scan;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/** The readers of values that only hold others. */
final class Wrappers {

	private Wrappers() {
	}

	static ValueReader collection(Supplier<Collection<@Nullable Object>> maker, ValueReader elements,
			@Nullable Object ifNull) {
		return (in, position) -> {
			Collection<@Nullable Object> all = maker.get();
			int child = in.first(position, '[');
			while (child >= 0) {
				Object element = ValueReader.read(elements, ifNull, in, child);
				child = in.following(in.after, ']');
				if (child != JsonScanner.MISS) {
					all.add(element);
				}
			}
			return ValueReader.ifClosed(in, child, all);
		};
	}

	static ValueReader map(ValueReader values, @Nullable Object ifNull) {
		return (in, position) -> {
			Map<String, @Nullable Object> all = new LinkedHashMap<>();
			int child = in.first(position, '{');
			while (child >= 0) {
				int value = in.valueAfter(in.string.scan(child));
				if (value < 0) {
					return ValueReader.miss(in);
				}
				String key = in.string.text();
				int before = all.size();
				all.put(key, ValueReader.read(values, ifNull, in, value));
				child = (all.size() > before) ? in.following(in.after, '}') : JsonScanner.MISS;
			}
			return ValueReader.ifClosed(in, child, all);
		};
	}

	static ValueReader optional(ValueReader value) {
		return (in, position) -> Optional.ofNullable(value.read(in, position));
	}

	/** Stands for a type within itself, whose reader is not made yet. */
	static final class Recursion implements ValueReader {

		@Nullable ValueReader target;

		@Override
		public @Nullable Object read(JsonScanner in, int position) {
			return (this.target != null) ? this.target.read(in, position) : ValueReader.miss(in);
		}

	}

}
