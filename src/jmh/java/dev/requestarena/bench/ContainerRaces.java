package dev.requestarena.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.bench.DataSet.Trade;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MonotonicBufferResource;

/**
 * Everyday jobs against {@code java.util}. Each run of ours is a whole request, release
 * included.
 */
public final class ContainerRaces {

	public static final int SMALL = 1000;

	public static final int LARGE = 200_000;

	/** With one small data set, the branch predictor would learn it. */
	private static final int SMALL_SETS = 200;

	private final List<Race> races = new ArrayList<>();

	private ContainerRaces() {
	}

	static List<Race> all() {
		ContainerRaces all = new ContainerRaces();
		all.addEveryday(IntStream.range(0, SMALL_SETS).mapToObj((seed) -> new DataSet(SMALL, seed)).toList());
		DataSet large = new DataSet(LARGE, -1);
		all.addEveryday(List.of(large));
		all.addOnRecords("Sum one component in a loop", large, ArenaJobs::sumComponent, HeapJobs::sumComponent);
		all.addOnRecords("Sum one component as a stream", large, ArenaJobs::streamComponent, HeapJobs::streamComponent);
		all.addOnRecords("Sort by one component, twice", large, ArenaJobs::sortByComponents,
				HeapJobs::sortByComponents);
		return all.races;
	}

	public static String title(int size) {
		return String.format(Locale.ROOT, "Containers of %,d", size);
	}

	private void addEveryday(List<DataSet> sets) {
		add("Add `long`s, then sum: `ArrayList`", sets, ArenaJobs::addAndSum, HeapJobs::addAndSum);
		add("Add `long`s and sort: `ArrayList`", sets, ArenaJobs::sortNumbers, HeapJobs::sortNumbers);
		add("Count fresh strings with `merge`: `HashMap`", sets, ArenaJobs::countWords, HeapJobs::countWords);
		add("Distinct strings in a set: `HashSet`", sets, ArenaJobs::distinctWords, HeapJobs::distinctWords);
		add("Group `long`s into lists by a string: `HashMap`", sets, ArenaJobs::group, HeapJobs::group);
		add("Tree map of `long`s: put, get: `TreeMap`", sets, ArenaJobs::treeMap, HeapJobs::treeMap);
		add("Append words to a string: `StringBuilder`", sets, ArenaJobs::appendWords, HeapJobs::appendWords);
		add("Add records, then iterate: `ArrayList`", sets, ArenaJobs::iterateRecords, HeapJobs::iterateRecords);
		add("Add records and sort by a `Comparator`: `ArrayList`", sets, ArenaJobs::sortRecords, HeapJobs::sortRecords);
	}

	private void add(String job, List<DataSet> sets, ToLongFunction<DataSet> ours, ToLongFunction<DataSet> theirs) {
		this.races.add(new Race(title(sets.getFirst().size), job, sets.size(), (set) -> {
			try (var _ = new Request()) {
				return ours.applyAsLong(sets.get(set));
			}
		}, (set) -> theirs.applyAsLong(sets.get(set))));
	}

	/** The records are added beforehand, to an arena that lasts for the whole run. */
	private void addOnRecords(String job, DataSet data, ToLongFunction<PmrVector<Trade>> ours,
			ToLongFunction<List<Trade>> theirs) {
		var vector = new PmrVector<>(ArenaJobs.TRADE,
				PolymorphicAllocator.of(new MonotonicBufferResource(new ChunkPool(1L << 30))));
		List<Trade> list = new ArrayList<>();
		IntStream.range(0, data.size).mapToObj(data::trade).forEach(list::add);
		vector.addAll(list);
		this.races.add(new Race("One component of 200,000 records", job + ": `ArrayList`", 1,
				(_) -> ours.applyAsLong(vector), (_) -> theirs.applyAsLong(list)));
	}

}
