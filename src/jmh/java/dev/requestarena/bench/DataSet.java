package dev.requestarena.bench;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Random numbers and words for one run of a container job. A word occurs about four
 * times.
 */
final class DataSet {

	/** About so many numbers share a group. */
	private static final int GROUP = 50;

	final int size;

	final long[] numbers;

	final long[] shuffled;

	private final String[] words;

	private final byte[] text;

	private final int[] starts;

	private final byte[] groups;

	DataSet(int size, long seed) {
		Random random = new Random(seed);
		this.size = size;
		this.numbers = random.longs(size).toArray();
		List<Long> order = Arrays.stream(this.numbers).boxed().collect(Collectors.toCollection(ArrayList::new));
		Collections.shuffle(order, random);
		this.shuffled = order.stream().mapToLong(Long::longValue).toArray();
		List<String> vocabulary = Stream.generate(() -> letters(random, random.nextInt(3, 13)))
			.limit(size / 4)
			.toList();
		this.words = new String[size];
		this.starts = new int[size + 1];
		for (int i = 0; i < size; i++) {
			this.words[i] = String.valueOf(vocabulary.get(random.nextInt(vocabulary.size())).toCharArray());
			this.starts[i + 1] = this.starts[i] + this.words[i].length();
		}
		this.text = String.join("", this.words).getBytes(StandardCharsets.UTF_8);
		List<String> names = Stream.generate(() -> letters(random, Long.BYTES)).limit(size / GROUP).toList();
		this.groups = random.ints(size, 0, names.size())
			.mapToObj(names::get)
			.collect(Collectors.joining())
			.getBytes(StandardCharsets.UTF_8);
	}

	private static String letters(Random random, int count) {
		return new String(random.ints(count, 'a', 'z' + 1).toArray(), 0, count);
	}

	String word(int index) {
		return this.words[index];
	}

	/** Cuts a new string from a buffer, as a parser would. */
	String freshWord(int index) {
		return new String(this.text, this.starts[index], this.starts[index + 1] - this.starts[index],
				StandardCharsets.UTF_8);
	}

	String freshGroup(int index) {
		return new String(this.groups, index * Long.BYTES, Long.BYTES, StandardCharsets.UTF_8);
	}

	Trade trade(int index) {
		return new Trade(this.numbers[index], this.words[index], index & 0xFFF, (this.shuffled[index] >>> 40) / 100.0);
	}

	record Trade(long id, String symbol, int quantity, double price) {
	}

}
