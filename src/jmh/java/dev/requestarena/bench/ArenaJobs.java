package dev.requestarena.bench;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.requestarena.allocator.Component;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.bench.DataSet.Trade;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrHashSet;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrTreeMap;
import dev.requestarena.container.PmrVector;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;

/**
 * The everyday jobs in our containers, over the default resource. {@link HeapJobs} has
 * the same code for {@code java.util}; shared code would spoil each side's inlining with
 * the other's types.
 */
final class ArenaJobs {

	/** A sorted list is checked at every so many elements. */
	private static final int SAMPLE = 64;

	static final ElementType<Trade> TRADE = ElementTypes.of(Trade.class);

	private static final Component<Trade, Long> ID = Component.of(TRADE, "id", long.class);

	private static final Component<Trade, Double> PRICE = Component.of(TRADE, "price", double.class);

	private ArenaJobs() {
	}

	static long addAndSum(DataSet data) {
		PmrVector<Long> list = new PmrVector<>(LONG);
		for (long number : data.numbers) {
			list.addLong(number);
		}
		long sum = 0;
		for (int i = 0; i < list.size(); i++) {
			sum += list.getLong(i);
		}
		return sum;
	}

	static long sortNumbers(DataSet data) {
		List<Long> list = new PmrVector<>(LONG);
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
		Map<String, Long> counts = new PmrHashMap<>(STRING, LONG);
		long sum = 0;
		for (int i = 0; i < data.size; i++) {
			sum += counts.merge(data.freshWord(i), 1L, Long::sum);
		}
		return sum * counts.size();
	}

	static long distinctWords(DataSet data) {
		Set<String> seen = new PmrHashSet<>(STRING);
		for (int i = 0; i < data.size; i++) {
			seen.add(data.freshWord(i));
		}
		return seen.size();
	}

	static long group(DataSet data) {
		var groups = new PmrHashMap<>(STRING, PmrVector.elementType(LONG));
		for (int i = 0; i < data.size; i++) {
			groups.computeIfAbsent(data.freshGroup(i), (_) -> new PmrVector<>(LONG)).add(data.numbers[i]);
		}
		long sum = 0;
		for (List<Long> group : groups.values()) {
			sum += group.size() * group.getLast();
		}
		return sum;
	}

	static long treeMap(DataSet data) {
		Map<Long, Long> map = new PmrTreeMap<>(LONG, LONG);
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
		PmrString text = new PmrString();
		for (int i = 0; i < data.size; i++) {
			text.append(data.word(i)).append(' ');
		}
		return 31L * text.length() + text.charAt(text.length() / 2);
	}

	static long iterateRecords(DataSet data) {
		List<Trade> trades = new PmrVector<>(TRADE);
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
		List<Trade> trades = new PmrVector<>(TRADE);
		for (int i = 0; i < data.size; i++) {
			trades.add(data.trade(i));
		}
		trades.sort(Comparator.comparingDouble(Trade::price));
		return sample(trades);
	}

	static long sumComponent(PmrVector<Trade> trades) {
		long sum = 0;
		for (int i = 0; i < trades.size(); i++) {
			sum += trades.getLong(i, ID);
		}
		return sum;
	}

	static long streamComponent(PmrVector<Trade> trades) {
		return trades.longStream(ID).sum();
	}

	/** Each sort leaves the records in no order for the next. */
	static long sortByComponents(PmrVector<Trade> trades) {
		trades.sortBy(ID);
		trades.sortBy(PRICE);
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
