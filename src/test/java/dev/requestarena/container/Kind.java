package dev.requestarena.container;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;

/**
 * One of the sixteen containers, filled with text, behind the operations that all share.
 */
record Kind<C extends PmrContainer<C>>(String name, BiFunction<ElementType<String>, Allocator<Byte>, C> factory,
		Function<ElementType<String>, ElementType<C>> nesting, BiConsumer<C, String> adder,
		Function<C, Collection<?>> elements) {

	static Stream<Kind<?>> all() {
		return Stream.of(collection("vector", PmrVector<String>::new, PmrVector::elementType),
				collection("list", PmrList<String>::new, PmrList::elementType),
				collection("deque", PmrDeque<String>::new, PmrDeque::elementType),
				collection("queue", PmrQueue<String>::new, PmrQueue::elementType),
				collection("stack", PmrStack<String>::new, PmrStack::elementType),
				collection("priority queue", PmrPriorityQueue<String>::new, PmrPriorityQueue::elementType),
				collection("hash set", PmrHashSet<String>::new, PmrHashSet::elementType),
				collection("tree set", PmrTreeSet<String>::new, PmrTreeSet::elementType),
				collection("hash multiset", PmrHashMultiset<String>::new, PmrHashMultiset::elementType),
				collection("tree multiset", PmrTreeMultiset<String>::new, PmrTreeMultiset::elementType),
				new Kind<PmrHashMap<String, String>>("hash map", (t, a) -> new PmrHashMap<>(t, t, a),
						(t) -> PmrHashMap.elementType(t, t), (c, s) -> c.put(s, s), Map::entrySet),
				new Kind<PmrHashMap<Long, String>>("hash map of numbers",
						(t, a) -> new PmrHashMap<>(ElementTypes.LONG, t, a),
						(t) -> PmrHashMap.elementType(ElementTypes.LONG, t), (c, s) -> c.putByLong(c.size(), s),
						Map::entrySet),
				new Kind<PmrTreeMap<String, String>>("tree map", (t, a) -> new PmrTreeMap<>(t, t, a),
						(t) -> PmrTreeMap.elementType(t, t), (c, s) -> c.put(s, s), Map::entrySet),
				new Kind<PmrHashMultimap<String, String>>("hash multimap", (t, a) -> new PmrHashMultimap<>(t, t, a),
						(t) -> PmrHashMultimap.elementType(t, t), (c, s) -> c.put(s.substring(1), s), (c) -> c),
				new Kind<PmrTreeMultimap<String, String>>("tree multimap", (t, a) -> new PmrTreeMultimap<>(t, t, a),
						(t) -> PmrTreeMultimap.elementType(t, t), (c, s) -> c.put(s.substring(1), s), (c) -> c),
				new Kind<PmrBitVector>("bit vector", (t, a) -> new PmrBitVector(a), (t) -> PmrBitVector.elementType(),
						(c, s) -> c.addBoolean(s.hashCode() % 3 == 0), (c) -> c),
				new Kind<PmrString>("string", (t, a) -> new PmrString(a), (t) -> PmrString.elementType(),
						PmrString::append, (c) -> c.chars().boxed().toList()));
	}

	private static <C extends Collection<String> & PmrContainer<C>> Kind<C> collection(String name,
			BiFunction<ElementType<String>, Allocator<Byte>, C> factory,
			Function<ElementType<String>, ElementType<C>> nesting) {
		return new Kind<>(name, factory, nesting, (c, s) -> c.add(s), (c) -> c);
	}

	static String text(int number) {
		return number + " is a string too long for its slot" + ((number % 50 == 49) ? " ✓" : "");
	}

	C filled(int count, Allocator<Byte> allocator) {
		return fill(this.factory.apply(ElementTypes.STRING, allocator), count);
	}

	C fill(C container, int count) {
		for (int i = 0; i < count; i++) {
			this.adder.accept(container, text(i));
		}
		return container;
	}

	PmrVector<C> newParent(Allocator<Byte> allocator) {
		return new PmrVector<>(this.nesting.apply(ElementTypes.STRING), allocator);
	}

	/** Copies the elements to the heap, in an order that two equal containers share. */
	List<String> contents(C container) {
		Stream<String> elements = this.elements.apply(container).stream().map(Object::toString);
		return (this.name.startsWith("hash") ? elements.sorted() : elements).toList();
	}

	List<String> expected(int count) {
		try (C container = filled(count, DefaultAllocator.of())) {
			return contents(container);
		}
	}

	@Override
	public String toString() {
		return this.name;
	}

}
