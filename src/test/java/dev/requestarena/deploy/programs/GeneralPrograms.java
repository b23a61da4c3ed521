package dev.requestarena.deploy.programs;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Function;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.container.PmrDeque;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrHashMultimap;
import dev.requestarena.container.PmrHashMultiset;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrList;
import dev.requestarena.container.PmrPriorityQueue;
import dev.requestarena.container.PmrQueue;
import dev.requestarena.container.PmrStack;
import dev.requestarena.container.PmrTreeMap;
import dev.requestarena.container.PmrTreeMultimap;
import dev.requestarena.container.PmrTreeMultiset;
import dev.requestarena.container.PmrTreeSet;
import dev.requestarena.container.PmrVector;

/** Growth, churn and sorting, for each container with each kind of element. */
final class GeneralPrograms {

	private final List<Program> programs = new ArrayList<>();

	private GeneralPrograms() {
	}

	static List<Program> all() {
		GeneralPrograms all = new GeneralPrograms();
		Element.ALL.forEach(all::sequences);
		Element.KEYS.forEach(all::sets);
		all.maps(Element.LONG, Element.LONG);
		all.maps(Element.STRING, Element.STRING);
		all.maps(Element.RECORD, Element.RECORD);
		all.maps(Element.LONG, Element.ROW);
		return all.programs;
	}

	private <T> void sequences(Element<T> element) {
		list("vector", element, (allocator) -> new PmrVector<>(element.type(), allocator));
		list("list", element, (allocator) -> new PmrList<>(element.type(), allocator));
		queue("deque", element, (allocator) -> new PmrDeque<>(element.type(), allocator));
		queue("queue", element, (allocator) -> new PmrQueue<>(element.type(), allocator));
		queue("stack", element, (allocator) -> new PmrStack<>(element.type(), allocator));
		queue("priority-queue", element,
				(allocator) -> new PmrPriorityQueue<>(element.type(), element.order(), allocator));
	}

	private <T> void sets(Element<T> element) {
		set("hash-set", element, 1, (allocator) -> new PmrHashSet<>(element.type(), allocator));
		set("tree-set", element, 1, (allocator) -> new PmrTreeSet<>(element.type(), element.order(), allocator));
		set("hash-multiset", element, 3, (allocator) -> new PmrHashMultiset<>(element.type(), allocator));
		set("tree-multiset", element, 3,
				(allocator) -> new PmrTreeMultiset<>(element.type(), element.order(), allocator));
	}

	private <K, V> void maps(Element<K> key, Element<V> value) {
		map("hash-map", key, value, (allocator) -> new PmrHashMap<>(key.type(), value.type(), allocator));
		map("tree-map", key, value, (allocator) -> new PmrTreeMap<>(key.type(), value.type(), key.order(), allocator));
		multimap("hash-multimap", key, value,
				(allocator) -> new PmrHashMultimap<>(key.type(), value.type(), allocator));
		multimap("tree-multimap", key, value,
				(allocator) -> new PmrTreeMultimap<>(key.type(), value.type(), key.order(), allocator));
	}

	private <T, C extends List<T> & AutoCloseable> void list(String kind, Element<T> element,
			Function<Allocator<Byte>, C> create) {
		String name = kind + "." + element.name();
		Step<C> add = (run, list, number) -> list.add(element.value(run, number));
		growAndChurn(name, create, add, (run, list, number) -> {
			run.read(list.set(run.random.nextInt(Math.min(run.size, 16)), element.value(run, number)));
			run.read(list.remove(list.size() - 1));
		}, Run::read);
		this.programs.add(Program.general(name + ".sort", (run) -> {
			C list = grow(run, create, add);
			list.sort(element.order());
			run.read(list);
		}));
	}

	/** A queue is read by draining it, as a priority queue has no order until then. */
	private <T, C extends Queue<T> & AutoCloseable> void queue(String kind, Element<T> element,
			Function<Allocator<Byte>, C> create) {
		growAndChurn(kind + "." + element.name(), create, (run, queue, number) -> queue.add(element.value(run, number)),
				(run, queue, number) -> run.read(queue.poll()), (run, queue) -> {
					while (!queue.isEmpty()) {
						run.read(queue.poll());
					}
				});
	}

	private <T, C extends Collection<T> & AutoCloseable> void set(String kind, Element<T> element, int repeats,
			Function<Allocator<Byte>, C> create) {
		growAndChurn(kind + "." + element.name(), create,
				(run, set, number) -> run.read(set.add(element.value(run, number / repeats))),
				(run, set, number) -> run.read(set.remove(element.value(run, number / repeats))), Run::read);
	}

	private <K, V, C extends Map<K, V> & AutoCloseable> void map(String kind, Element<K> key, Element<V> value,
			Function<Allocator<Byte>, C> create) {
		growAndChurn(kind + "." + key.name() + "-" + value.name(), create,
				(run, map, number) -> run.read(map.put(key.value(run, number), value.value(run, number))),
				(run, map, number) -> {
					run.read(map.put(key.value(run, number + run.random.nextInt(run.size)), value.value(run, number)));
					run.read(map.remove(key.value(run, number)));
				}, Run::read);
	}

	private <K, V, C extends Collection<Map.Entry<K, V>> & AutoCloseable> void multimap(String kind, Element<K> key,
			Element<V> value, Function<Allocator<Byte>, C> create) {
		growAndChurn(kind + "." + key.name() + "-" + value.name(), create,
				(run, map, number) -> map.add(Map.entry(key.value(run, number / 3), value.value(run, number))),
				(run, map, number) -> run
					.read(map.remove(Map.entry(key.value(run, number / 3), value.value(run, number)))),
				Run::read);
	}

	/** Churn takes one element out and puts a new one in, once for each that is held. */
	private <C extends AutoCloseable> void growAndChurn(String name, Function<Allocator<Byte>, C> create, Step<C> add,
			Step<C> remove, BiConsumer<Run, C> read) {
		this.programs.add(Program.general(name + ".grow", (run) -> read.accept(run, grow(run, create, add))));
		this.programs.add(Program.general(name + ".churn", (run) -> {
			C container = grow(run, create, add);
			for (int number = 0; number < run.size; number++) {
				remove.take(run, container, number);
				add.take(run, container, run.size + number);
			}
			read.accept(run, container);
		}));
	}

	private static <C extends AutoCloseable> C grow(Run run, Function<Allocator<Byte>, C> create, Step<C> add) {
		C container = run.own(create.apply(run.allocator));
		for (int number = 0; number < run.size; number++) {
			add.take(run, container, number);
		}
		return container;
	}

	private interface Step<C> {

		void take(Run run, C container, int number);

	}

}
