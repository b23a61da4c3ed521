package dev.requestarena.container;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import com.google.common.collect.testing.AnEnum;
import com.google.common.collect.testing.CollectionTestSuiteBuilder;
import com.google.common.collect.testing.FeatureSpecificTestSuiteBuilder;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableSetTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestEnumMapGenerator;
import com.google.common.collect.testing.TestIntegerSetGenerator;
import com.google.common.collect.testing.TestStringCollectionGenerator;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.TestStringSortedSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MonotonicBufferResource;
import junit.framework.TestResult;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import static dev.requestarena.allocator.ElementTypes.STRING;
import static org.assertj.core.api.Assertions.assertThat;

class GuavaSuitesTest {

	@AutoClose
	private final MonotonicBufferResource arena = new MonotonicBufferResource();

	private final Allocator<Byte> allocator = PolymorphicAllocator.of(this.arena);

	@Test
	void theVectorIsAList() {
		checkList(() -> new PmrVector<>(STRING, this.allocator));
	}

	@Test
	void theLinkedListIsAList() {
		checkList(() -> new PmrList<>(STRING, this.allocator));
	}

	@Test
	void theDequesListViewIsAList() {
		checkList(() -> new PmrDeque<>(STRING, this.allocator).asList());
	}

	@Test
	void aViewOfANestedVectorIsAList() {
		checkList(() -> new PmrVector<>(PmrVector.elementType(STRING), this.allocator).emplace());
	}

	@Test
	void aSubListIsAList() {
		checkList(() -> filled(new PmrList<>(STRING, this.allocator), "before", "after").subList(1, 1));
	}

	private static void checkList(Supplier<List<String>> lists) {
		run(ListTestSuiteBuilder.using(new TestStringListGenerator() {
			@Override
			protected List<String> create(String[] elements) {
				return filled(lists.get(), elements);
			}
		}).withFeatures(ListFeature.GENERAL_PURPOSE));
	}

	@Test
	void theDequeAndTheQueueAreQueuesInOrder() {
		checkQueue(() -> new PmrDeque<>(STRING, this.allocator), UnaryOperator.identity(),
				CollectionFeature.KNOWN_ORDER);
		checkQueue(() -> new PmrQueue<>(STRING, this.allocator), UnaryOperator.identity(),
				CollectionFeature.KNOWN_ORDER);
	}

	@Test
	void theStackAndThePriorityQueueAreQueues() {
		// The suite's tests of order assume that a new element goes last.
		checkQueue(() -> new PmrStack<>(STRING, this.allocator), List::reversed);
		checkQueue(() -> new PmrPriorityQueue<>(STRING, this.allocator), UnaryOperator.identity());
	}

	private static void checkQueue(Supplier<Queue<String>> queues, UnaryOperator<List<String>> insertionOrder,
			CollectionFeature... features) {
		run(QueueTestSuiteBuilder.using(new TestStringQueueGenerator() {
			@Override
			protected Queue<String> create(String[] elements) {
				return filled(queues.get(), insertionOrder.apply(Arrays.asList(elements)).toArray(String[]::new));
			}
		}).withFeatures(features));
	}

	@Test
	void theMultisetsAreCollections() {
		checkCollection(() -> new PmrHashMultiset<>(STRING, this.allocator));
		checkCollection(() -> new PmrTreeMultiset<>(STRING, this.allocator));
	}

	@Test
	void theValuesOfAMultimapsKeyAreACollectionInOrder() {
		checkCollection(
				() -> filled(new PmrHashMultimap<>(STRING, STRING, this.allocator), Map.entry("j", "a")).get("k"),
				CollectionFeature.KNOWN_ORDER);
		checkCollection(
				() -> filled(new PmrTreeMultimap<>(STRING, STRING, this.allocator), Map.entry("l", "a")).get("k"),
				CollectionFeature.KNOWN_ORDER);
	}

	private static void checkCollection(Supplier<Collection<String>> collections, CollectionFeature... features) {
		run(CollectionTestSuiteBuilder.using(new TestStringCollectionGenerator() {
			@Override
			protected Collection<String> create(String[] elements) {
				return filled(collections.get(), elements);
			}
		}).withFeatures(features));
	}

	@Test
	void theHashSetIsASet() {
		run(SetTestSuiteBuilder.using(new TestStringSetGenerator() {
			@Override
			protected Set<String> create(String[] elements) {
				return filled(new PmrHashSet<>(STRING, GuavaSuitesTest.this.allocator), elements);
			}
		}));
		run(SetTestSuiteBuilder.using(new TestIntegerSetGenerator() {
			@Override
			protected Set<Integer> create(Integer[] elements) {
				return filled(new PmrHashSet<>(ElementTypes.INT, GuavaSuitesTest.this.allocator), elements);
			}
		}));
	}

	@Test
	void theTreeSetIsANavigableSet() {
		run(NavigableSetTestSuiteBuilder.using(new TestStringSortedSetGenerator() {
			@Override
			protected SortedSet<String> create(String[] elements) {
				return filled(new PmrTreeSet<>(STRING, GuavaSuitesTest.this.allocator), elements);
			}
		}).withFeatures(CollectionFeature.KNOWN_ORDER));
	}

	@Test
	void theHashMapIsAMap() {
		runMap(MapTestSuiteBuilder.using(new TestStringMapGenerator() {
			@Override
			protected Map<String, String> create(Map.Entry<String, String>[] entries) {
				return withEntries(new PmrHashMap<>(STRING, STRING, GuavaSuitesTest.this.allocator), entries);
			}
		}));
	}

	@Test
	void theHashMapWithEntriesInItsSlotsIsAMap() {
		runMap(MapTestSuiteBuilder.using(new TestEnumMapGenerator() {
			@Override
			protected Map<AnEnum, String> create(Map.Entry<AnEnum, String>[] entries) {
				return withEntries(new PmrHashMap<>(ElementTypes.of(AnEnum.class), new CountedType(Long.BYTES),
						GuavaSuitesTest.this.allocator), entries);
			}
		}));
	}

	@Test
	void theTreeMapIsANavigableMap() {
		runMap(NavigableMapTestSuiteBuilder.using(new TestStringSortedMapGenerator() {
			@Override
			protected SortedMap<String, String> create(Map.Entry<String, String>[] entries) {
				return withEntries(new PmrTreeMap<>(STRING, STRING, GuavaSuitesTest.this.allocator), entries);
			}
		}).withFeatures(CollectionFeature.KNOWN_ORDER));
	}

	@SafeVarargs
	private static <T, C extends Collection<T>> C filled(C collection, T... elements) {
		for (T element : elements) {
			collection.add(element);
		}
		return collection;
	}

	private static <K, V, M extends Map<K, V>> M withEntries(M map, Map.Entry<K, V>[] entries) {
		Arrays.stream(entries).forEach((entry) -> map.put(entry.getKey(), entry.getValue()));
		return map;
	}

	private static void runMap(FeatureSpecificTestSuiteBuilder<?, ?> builder) {
		execute(builder.withFeatures(MapFeature.GENERAL_PURPOSE, MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION,
				MapFeature.ALLOWS_ANY_NULL_QUERIES, CollectionFeature.SUPPORTS_ITERATOR_REMOVE));
	}

	private static void run(FeatureSpecificTestSuiteBuilder<?, ?> builder) {
		execute(builder.withFeatures(CollectionFeature.GENERAL_PURPOSE, CollectionFeature.ALLOWS_NULL_QUERIES,
				CollectionFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION));
	}

	/**
	 * Runs a suite as one test, since reporting each of its thousands takes far longer.
	 */
	private static void execute(FeatureSpecificTestSuiteBuilder<?, ?> builder) {
		TestResult result = new TestResult();
		builder.withFeatures(CollectionSize.ANY).named("suite").createTestSuite().run(result);
		assertThat(
				Stream.concat(Collections.list(result.errors()).stream(), Collections.list(result.failures()).stream())
					.limit(5)
					.map((failure) -> failure.failedTest() + ": " + failure.thrownException()))
			.isEmpty();
		assertThat(result.runCount()).isGreaterThan(100);
	}

}
