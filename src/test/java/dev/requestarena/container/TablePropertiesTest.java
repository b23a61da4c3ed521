package dev.requestarena.container;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

import dev.requestarena.allocator.DefaultAllocator;
import dev.requestarena.container.internal.view.MultimapView;
import dev.requestarena.memory.TestResource;

import static dev.requestarena.allocator.ElementTypes.INT;
import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

class TablePropertiesTest {

	@Property(seed = "21", tries = 12)
	void theMapsAgreeWithHashMapAndTreeMap(@ForAll long seed) {
		try (TestResource resource = new TestResource();
				var inline = new PmrHashMap<>(INT, LONG, Duel.dirty(resource));
				var nodes = new PmrHashMap<>(STRING, LONG, Duel.dirty(resource));
				var tree = new PmrTreeMap<>(STRING, LONG, Duel.dirty(resource))) {
			exerciseMap(new Duel<>(seed, inline, new HashMap<>()), (number) -> number - 3, seed);
			exerciseMap(new Duel<>(seed, nodes, new HashMap<>()), Kind::text, seed);
			exerciseMap(new Duel<>(seed, tree, new TreeMap<>()), Kind::text, seed);
		}
	}

	/** The larger key space takes a hash table past its first page. */
	private static <K> void exerciseMap(Duel<Map<K, Long>> duel, IntFunction<K> keys, long seed) {
		int space = (seed % 3 == 0) ? 30_000 : 60;
		for (int step = 0; step < space + 2000; step++) {
			K key = keys.apply(duel.below(space));
			long value = duel.below(100);
			switch (duel.below(7)) {
				case 0, 1 -> duel.ask((map) -> map.put(key, value));
				case 2 -> duel.ask((map) -> map.merge(key, value, (a, b) -> (a < b) ? null : a + b));
				case 3 -> duel.ask((map) -> map.computeIfAbsent(key, (k) -> value));
				case 4 -> duel.ask((map) -> map.get(key));
				default -> duel.ask((map) -> map.remove(key));
			}
			if (duel.below(space / 2) == 0) {
				duel.ask((map) -> Duel.tally(Duel.sweep(map.values().iterator(), (each) -> each % 5 == 0)));
			}
		}
		duel.ask(HashMap::new);
	}

	@Property(seed = "22", tries = 400)
	void aHashSetFindsEveryElementAfterEachGrowth(@ForAll long seed) {
		try (var set = new PmrHashSet<>(LONG, DefaultAllocator.of())) {
			Set<Long> model = new HashSet<>();
			new Random(seed).longs(400, -999, 999)
				.forEach((key) -> assertThat(set.addLong(key)).isEqualTo(model.add(key)));
			assertThat(set.removeIf((key) -> key % 3 == 0)).isEqualTo(model.removeIf((key) -> key % 3 == 0));
			assertThat(model.equals(set) && set.equals(model)).isTrue();
		}
	}

	@Property(seed = "23", tries = 20)
	void theTreeSetsViewsAgreeWithTreeSets(@ForAll long seed, @ForAll boolean reversed) {
		Comparator<Integer> order = reversed ? Comparator.reverseOrder() : null;
		try (var actual = new PmrTreeSet<>(INT, order, DefaultAllocator.of())) {
			Duel<NavigableSet<Integer>> duel = new Duel<>(seed, actual, new TreeSet<>(order));
			for (int step = 0; step < 1500; step++) {
				int key = duel.below(300);
				int from = duel.below(300);
				int to = duel.below(300);
				int flags = duel.below(8);
				UnaryOperator<NavigableSet<Integer>> view = (set) -> ((flags < 4) ? set : set.descendingSet())
					.subSet(from, flags % 2 == 0, to, flags % 4 < 2);
				duel.ask((set) -> set.add(key));
				switch (duel.below(4)) {
					case 0 -> duel.ask(view.andThen(
							(set) -> Arrays.asList(set.lower(key), set.floor(key), set.ceiling(key), set.higher(key))));
					case 1 -> duel.ask(view.andThen((set) -> Arrays.asList(set.pollFirst(), set.pollLast())));
					case 2 -> duel.ask(view.andThen((set) -> List.copyOf(set.tailSet(key, false))));
					default -> duel.ask(view.andThen((set) -> Duel.sweep(set.iterator(), (each) -> each % 31 == 0)));
				}
			}
		}
	}

	@Property(seed = "24", tries = 15)
	void theMultimapsAndMultisetsAgreeWithLists(@ForAll long seed) {
		try (TestResource resource = new TestResource();
				var hashMap = new PmrHashMultimap<>(STRING, INT, Duel.dirty(resource));
				var treeMap = new PmrTreeMultimap<>(STRING, INT, Duel.dirty(resource));
				var hashSet = new PmrHashMultiset<>(STRING, Duel.dirty(resource));
				var treeSet = new PmrTreeMultiset<>(STRING, Duel.dirty(resource))) {
			IntFunction<Map.Entry<String, Integer>> entries = (number) -> Map.entry(Kind.text(number % 40),
					number / 40);
			assertSameGroups(hashMap, exerciseBag(seed, hashMap, entries));
			List<Map.Entry<String, Integer>> model = exerciseBag(seed, treeMap, entries);
			model.sort(Map.Entry.comparingByKey());
			assertThat(treeMap).containsExactlyElementsOf(model);
			assertSameGroups(treeMap, model);
			List<String> elements = exerciseBag(seed, hashSet, Kind::text);
			assertThat(elements).allMatch((each) -> hashSet.count(each) == Collections.frequency(elements, each));
			assertThat(exerciseBag(seed, treeSet, Kind::text).stream().sorted()).containsExactlyElementsOf(treeSet);
		}
	}

	private static <T> List<T> exerciseBag(long seed, Collection<T> actual, IntFunction<T> elements) {
		List<T> model = new ArrayList<>();
		Duel<Collection<T>> duel = new Duel<>(seed, actual, model);
		for (int step = 0; step < 1500; step++) {
			T element = elements.apply(duel.below(160));
			int choice = duel.below(100);
			if (choice == 0) {
				duel.ask((bag) -> Duel
					.tally(Duel.sweep(bag.iterator(), (each) -> (each.hashCode() ^ element.hashCode()) % 3 == 0)));
			}
			else {
				duel.ask((bag) -> (choice < 65) ? bag.add(element) : bag.remove(element));
			}
		}
		return model;
	}

	private static void assertSameGroups(MultimapView<String, Integer> actual, List<Map.Entry<String, Integer>> model) {
		model.stream()
			.collect(Collectors.groupingBy(Map.Entry::getKey,
					Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
			.forEach((key, values) -> {
				assertThat(actual.get(key)).containsExactlyElementsOf(values);
				assertThat(actual.erase(key)).isEqualTo(values.size());
			});
		assertThat(actual).isEmpty();
	}

	@Property(seed = "25", tries = 5)
	void theTreeStaysShallowThroughSortedInsertionsAndRandomRemovals(@ForAll long seed) {
		int[] comparisons = new int[1];
		Comparator<Integer> counting = (left, right) -> {
			comparisons[0]++;
			return left.compareTo(right);
		};
		try (var set = new PmrTreeSet<>(INT, counting, DefaultAllocator.of())) {
			IntStream.range(0, 4000).forEach(set::add);
			new Random(seed).ints(4000, 0, 4000).forEach(set::remove);
			assertThat(List.copyOf(set)).allSatisfy((element) -> {
				comparisons[0] = 0;
				set.add(element);
				assertThat(comparisons[0]).isLessThan((int) (1.45 * Math.log(set.size()) / Math.log(2)));
			});
		}
	}

	@Property(seed = "26", tries = 12)
	void aDeepTreeOfLongsGrowsAndShrinksAsATreeMapDoes(@ForAll long seed) {
		try (TestResource resource = new TestResource();
				var tree = new PmrTreeMap<>(LONG, LONG, Duel.dirty(resource))) {
			Duel<NavigableMap<Long, Long>> duel = new Duel<>(seed, tree, new TreeMap<>());
			for (int step = 0; step < 24_000; step++) {
				long key = (duel.below(8000) - 4000L) << (seed & 63);
				boolean growing = step < 12_000;
				duel.ask((duel.below(4) == 0) != growing ? (map) -> map.put(key, key) : (map) -> map.remove(key));
				duel.ask((map) -> Arrays.asList(map.get(key + 1), map.floorKey(key), map.higherKey(key)));
				if (step % 4000 == 0) {
					duel.ask((map) -> Duel.sweep(map.headMap(key, true).descendingKeySet().iterator(),
							(each) -> each % 3 == 0));
				}
			}
			duel.ask((map) -> List.copyOf(map.keySet()));
		}
	}

	@Property(seed = "27", tries = 300)
	void aFullTableThatGrowsManyTimesOverLosesNoKey(@ForAll long seed) {
		try (var sets = new PmrVector<>(PmrHashSet.elementType(LONG), DefaultAllocator.of())) {
			PmrHashSet<Long> nested = sets.emplace();
			long[] keys = new Random(seed).longs(3 << (seed & 7)).toArray();
			LongStream.of(keys).forEach(nested::addLong);
			nested.reserve(keys.length * (2 + (int) (seed >>> 60)));
			assertThat(LongStream.of(keys).filter(nested::containsLong).count()).isEqualTo(keys.length);
		}
	}

}
