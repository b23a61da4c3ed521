package dev.requestarena.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

import dev.requestarena.bench.DataSet.Trade;

/**
 * The everyday jobs in {@code java.util}.
 */
final class HeapJobs {

	/** A sorted list is checked at every so many elements. */
	private static final int SAMPLE = 64;

	private HeapJobs() {
	}

	static long addAndSum(DataSet data) {
		List<Long> list = new ArrayList<>();
		for (long number : data.numbers) {
			list.add(number);
		}
		long sum = 0;
		for (int i = 0; i < list.size(); i++) {
			sum += list.get(i);
		}
		return sum;
	}

	static long sortNumbers(DataSet data) {
		List<Long> list = new ArrayList<>();
		for (long number : data.numbers) {
			list.add(number);
		}
		list.sort(null);
		long hash = 0;
		for (int i = 0; i < list.size(); i += SAMPLE) {
			hash = 31 * hash + list.get(i);
		}
		return hash;
	}

	static long countWords(DataSet data) {
		Map<String, Long> counts = new HashMap<>();
		long sum = 0;
		for (int i = 0; i < data.size; i++) {
			sum += counts.merge(data.freshWord(i), 1L, Long::sum);
		}
		return sum * counts.size();
	}

	static long distinctWords(DataSet data) {
		Set<String> seen = new HashSet<>();
		for (int i = 0; i < data.size; i++) {
			seen.add(data.freshWord(i));
		}
		return seen.size();
	}

	static long group(DataSet data) {
		Map<String, List<Long>> groups = new HashMap<>();
		for (int i = 0; i < data.size; i++) {
			groups.computeIfAbsent(data.freshGroup(i), (_) -> new ArrayList<>()).add(data.numbers[i]);
		}
		long sum = 0;
		for (List<Long> group : groups.values()) {
			sum += group.size() * group.getLast();
		}
		return sum;
	}

	static long treeMap(DataSet data) {
		Map<Long, Long> map = new TreeMap<>();
		for (int i = 0; i < data.size; i++) {
			map.put(data.numbers[i], (long) i);
		}
		long hash = 0;
		for (long key : data.shuffled) {
			hash = 31 * hash + Objects.requireNonNull(map.get(key));
		}
		return hash;
	}

	static long appendWords(DataSet data) {
		StringBuilder text = new StringBuilder();
		for (int i = 0; i < data.size; i++) {
			text.append(data.word(i)).append(' ');
		}
		return 31L * text.length() + text.charAt(text.length() / 2);
	}

	static long iterateRecords(DataSet data) {
		List<Trade> trades = new ArrayList<>();
		for (int i = 0; i < data.size; i++) {
			trades.add(data.trade(i));
		}
		long sum = 0;
		for (Trade trade : trades) {
			sum += trade.id() + trade.symbol().length() + trade.quantity() + (long) trade.price();
		}
		return sum;
	}

	static long sortRecords(DataSet data) {
		List<Trade> trades = new ArrayList<>();
		for (int i = 0; i < data.size; i++) {
			trades.add(data.trade(i));
		}
		trades.sort(Comparator.comparingDouble(Trade::price));
		return sample(trades);
	}

	static long sumComponent(List<Trade> trades) {
		long sum = 0;
		for (int i = 0; i < trades.size(); i++) {
			sum += trades.get(i).id();
		}
		return sum;
	}

	static long streamComponent(List<Trade> trades) {
		return trades.stream().mapToLong(Trade::id).sum();
	}

	/** Each sort leaves the records in no order for the next. */
	static long sortByComponents(List<Trade> trades) {
		trades.sort(Comparator.comparingLong(Trade::id));
		trades.sort(Comparator.comparingDouble(Trade::price));
		return sample(trades);
	}

	private static long sample(List<Trade> trades) {
		long hash = 0;
		for (int i = 0; i < trades.size(); i += SAMPLE) {
			hash = 31 * hash + trades.get(i).id();
		}
		return hash;
	}

}
