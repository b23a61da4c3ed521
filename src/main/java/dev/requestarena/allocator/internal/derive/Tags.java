package dev.requestarena.allocator.internal.derive;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

import org.jspecify.annotations.Nullable;

/**
 * Numbers that stand in native memory for a few long-lived objects, such as classes. It
 * keeps none of them from being collected. Thread-safe.
 */
public final class Tags<T> {

	private final Map<T, Integer> numbers = new WeakHashMap<>();

	private final List<WeakReference<T>> objects = new ArrayList<>();

	public synchronized int of(T object) {
		return this.numbers.computeIfAbsent(object, (_) -> {
			this.objects.add(new WeakReference<>(object));
			return this.objects.size() - 1;
		});
	}

	public synchronized @Nullable T find(int tag) {
		return (tag >= 0 && tag < this.objects.size()) ? this.objects.get(tag).get() : null;
	}

}
