package dev.requestarena.bench;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.SplittableRandom;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Builds a map of a million entries, looks each up in another order, and discards it. No
 * map is told its size. Text keys are cut from a buffer, as they would be from a
 * request's body, and each side does so in its own best way.
 */
@State(Scope.Thread)
public class MapBenchmark {

	private static final int ENTRIES = 1_000_000;

	private static final int KEY_BYTES = 16;

	private static final ElementType<Account> ACCOUNT = ElementTypes.of(Account.class);

	private final long[] numbers = new SplittableRandom(1).longs(ENTRIES).toArray();

	private final long[] shuffledNumbers = new long[ENTRIES];

	private final byte[] texts = new byte[ENTRIES * KEY_BYTES];

	private final byte[] shuffledTexts = new byte[ENTRIES * KEY_BYTES];

	private long expected;

	@Setup
	public void prepare() {
		for (int i = 0; i < ENTRIES; i++) {
			byte[] text = HexFormat.of().toHexDigits(this.numbers[i]).getBytes(StandardCharsets.US_ASCII);
			// The multiplier is coprime to the count, so this is a permutation.
			int place = (int) (i * 618_031L % ENTRIES);
			System.arraycopy(text, 0, this.texts, i * KEY_BYTES, KEY_BYTES);
			System.arraycopy(text, 0, this.shuffledTexts, place * KEY_BYTES, KEY_BYTES);
			this.shuffledNumbers[place] = this.numbers[i];
			this.expected += (long) place * i;
		}
	}

	@Benchmark
	public void longsInArena() {
		try (Request request = new Request()) {
			var map = new PmrHashMap<>(ElementTypes.LONG, ElementTypes.LONG, request.allocator());
			for (int i = 0; i < ENTRIES; i++) {
				map.putLong(this.numbers[i], i);
			}
			long sum = 0;
			for (int i = 0; i < ENTRIES; i++) {
				sum += i * map.getLong(this.shuffledNumbers[i], 0);
			}
			Results.checkEqual("The map", this.expected, sum);
		}
	}

	@Benchmark
	public void longsInHashMap() {
		Map<Long, Long> map = new HashMap<>();
		for (int i = 0; i < ENTRIES; i++) {
			map.put(this.numbers[i], (long) i);
		}
		long sum = 0;
		for (int i = 0; i < ENTRIES; i++) {
			sum += i * map.get(this.shuffledNumbers[i]);
		}
		Results.checkEqual("The map", this.expected, sum);
	}

	@Benchmark
	public void longsInFastutil() {
		Long2LongOpenHashMap map = new Long2LongOpenHashMap();
		for (int i = 0; i < ENTRIES; i++) {
			map.put(this.numbers[i], i);
		}
		long sum = 0;
		for (int i = 0; i < ENTRIES; i++) {
			sum += i * map.get(this.shuffledNumbers[i]);
		}
		Results.checkEqual("The map", this.expected, sum);
	}

	@Benchmark
	public void recordsInArena() {
		try (Request request = new Request()) {
			var map = new PmrHashMap<>(ElementTypes.STRING, ACCOUNT, request.allocator());
			for (int i = 0; i < ENTRIES; i++) {
				map.putByBytes(this.texts, i * KEY_BYTES, KEY_BYTES, Account.number(i));
			}
			long sum = 0;
			for (int i = 0; i < ENTRIES; i++) {
				sum += i * map.getByBytes(this.shuffledTexts, i * KEY_BYTES, KEY_BYTES).id();
			}
			Results.checkEqual("The map", this.expected, sum);
		}
	}

	@Benchmark
	public void recordsInHashMap() {
		useRecords(new HashMap<>());
	}

	@Benchmark
	public void recordsInFastutil() {
		useRecords(new Object2ObjectOpenHashMap<>());
	}

	private void useRecords(Map<String, Account> map) {
		for (int i = 0; i < ENTRIES; i++) {
			map.put(new String(this.texts, i * KEY_BYTES, KEY_BYTES, StandardCharsets.UTF_8), Account.number(i));
		}
		long sum = 0;
		for (int i = 0; i < ENTRIES; i++) {
			sum += i * map.get(new String(this.shuffledTexts, i * KEY_BYTES, KEY_BYTES, StandardCharsets.UTF_8)).id();
		}
		Results.checkEqual("The map", this.expected, sum);
	}

	public record Account(long id, int visits, double balance) {

		static Account number(int i) {
			return new Account(i, i & 0xFF, i / 4.0);
		}

	}

}
