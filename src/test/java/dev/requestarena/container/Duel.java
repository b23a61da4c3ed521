package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Makes the same random calls on a container and on its {@code java.util} model.
 */
final class Duel<C> {

	private final Random random;

	private final C actual;

	private final C model;

	Duel(long seed, C actual, C model) {
		this.random = new Random(seed);
		this.actual = actual;
		this.model = model;
	}

	/** Returns an allocator whose memory is dirty. */
	static Allocator<Byte> dirty(TestResource resource) {
		resource.scribble(true);
		return PolymorphicAllocator.of(resource);
	}

	int below(int bound) {
		return this.random.nextInt(bound);
	}

	/** Both must return equal results, or throw alike. */
	void ask(Function<C, Object> call) {
		Object expected = outcome(call, this.model);
		Object result = outcome(call, this.actual);
		if (!Objects.equals(result, expected)) {
			assertThat(result).isEqualTo(expected);
		}
	}

	void tell(Consumer<C> call) {
		ask((container) -> {
			call.accept(container);
			return null;
		});
	}

	private Object outcome(Function<C, Object> call, C container) {
		try {
			return call.apply(container);
		}
		catch (IndexOutOfBoundsException ex) {
			return IndexOutOfBoundsException.class;
		}
		catch (NoSuchElementException | IllegalArgumentException ex) {
			return ex.getClass();
		}
	}

	/** Removes through the iterator, and returns all that it yielded. */
	static <T> List<T> sweep(Iterator<T> iterator, Predicate<T> doomed) {
		List<T> seen = new ArrayList<>();
		while (iterator.hasNext()) {
			seen.add(iterator.next());
			if (doomed.test(seen.getLast())) {
				iterator.remove();
			}
		}
		return seen;
	}

	static Map<Object, Integer> tally(Collection<?> elements) {
		Map<Object, Integer> counts = new HashMap<>();
		elements.forEach((element) -> counts.merge(element, 1, Integer::sum));
		return counts;
	}

}
