package dev.requestarena.deploy.programs;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.container.FlatRecords;
import dev.requestarena.container.PmrBitVector;
import dev.requestarena.container.PmrDeque;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrTreeMap;
import dev.requestarena.container.PmrVector;
import dev.requestarena.deploy.programs.Job.Memory;

import static dev.requestarena.allocator.ElementTypes.LONG;
import static dev.requestarena.allocator.ElementTypes.STRING;
import static dev.requestarena.deploy.programs.Element.ROW;
import static dev.requestarena.deploy.programs.Program.general;
import static dev.requestarena.deploy.programs.Program.special;
import static java.nio.charset.StandardCharsets.UTF_8;

/**
 * Programs for one container or one habit each: large nested containers, values that
 * grow, and the containers that have no element type.
 */
final class SpecialPrograms {

	private SpecialPrograms() {
	}

	static List<Program> all() {
		return List.of(special("long-pairs", SpecialPrograms::longPairs),
				special("large-row.put", SpecialPrograms::putLargeRow),
				special("large-row.assign", SpecialPrograms::assignLargeRow),
				special("large-row.remove", SpecialPrograms::removeLargeRow),
				special("large-row.poll", SpecialPrograms::pollLargeRows),
				special("large-row.reverse", SpecialPrograms::reverseRows),
				special("merge-one-value", SpecialPrograms::mergeOneValue),
				special("evict-by-iterator", SpecialPrograms::evict), general("group", SpecialPrograms::group),
				general("nested-maps", SpecialPrograms::nestedMaps), general("reserve", SpecialPrograms::reserve),
				general("clear-and-refill", SpecialPrograms::refill), general("copy", SpecialPrograms::copy),
				general("many-small", SpecialPrograms::manySmall), general("string", SpecialPrograms::string),
				general("bit-vector", SpecialPrograms::bits), general("flat", SpecialPrograms::flat),
				new Program("built-on-a-worker", List.of(Memory.SHARED_ARENA, Memory.DIRECT), true,
						SpecialPrograms::builtOnAWorker));
	}

	private static void longPairs(Run run) {
		PmrHashMap<Long, Long> map = run.own(new PmrHashMap<>(LONG, LONG, run.allocator));
		for (long key = 0; key < run.size; key++) {
			map.putLong(key, -key);
		}
		run.read(map);
	}

	/** It ignores what each put returns, as most callers do. */
	private static void putLargeRow(Run run) {
		PmrHashMap<String, PmrVector<Long>> map = run.own(new PmrHashMap<>(STRING, ROW.type(), run.allocator));
		for (int round = 0; round < run.rounds(); round++) {
			map.put("k", run.row(run.size));
		}
		run.read(map);
	}

	private static void assignLargeRow(Run run) {
		PmrHashMap<String, PmrVector<Long>> map = run.own(new PmrHashMap<>(STRING, ROW.type(), run.allocator));
		PmrVector<PmrVector<Long>> rows = run.own(new PmrVector<>(ROW.type(), run.allocator));
		rows.emplace();
		for (int round = 0; round < run.rounds(); round++) {
			map.insertOrAssign("k", run.row(run.size - round % 2));
			rows.replace(0, run.row(run.size - round % 2));
		}
		run.read(map);
		run.read(rows);
	}

	private static void removeLargeRow(Run run) {
		PmrHashMap<String, PmrVector<Long>> map = run.own(new PmrHashMap<>(STRING, ROW.type(), run.allocator));
		run.fill(map.getOrCreate("k"), run.size);
		run.read(map.remove("k"));
	}

	private static void pollLargeRows(Run run) {
		PmrDeque<PmrVector<Long>> deque = run.own(new PmrDeque<>(ROW.type(), run.allocator));
		PmrTreeMap<Long, PmrVector<Long>> map = run.own(new PmrTreeMap<>(LONG, ROW.type(), run.allocator));
		for (long round = 0; round < run.rounds(); round++) {
			deque.add(run.row(run.size));
			map.put(round, deque.pollFirst());
			run.read(map.pollFirstEntry());
		}
	}

	private static void reverseRows(Run run) {
		PmrVector<PmrVector<Long>> rows = run.own(new PmrVector<>(ROW.type(), run.allocator));
		for (int row = 0; row < 10; row++) {
			rows.add(run.row(run.size / 10 + row));
		}
		for (int round = 0; round < run.rounds(); round++) {
			Collections.reverse(rows);
		}
		run.read(rows);
	}

	/** The value grows to ten bytes for each unit of size, in steps of 4 KB at most. */
	private static void mergeOneValue(Run run) {
		PmrHashMap<String, String> map = run.own(new PmrHashMap<>(STRING, STRING, run.allocator));
		String piece = "x".repeat(Math.min(run.size, 4096));
		for (int length = 0; length < 10 * run.size; length += piece.length()) {
			map.merge("k", piece, String::concat);
		}
		run.read(map);
	}

	private static void evict(Run run) {
		PmrHashMap<Long, Long> map = run.own(new PmrHashMap<>(LONG, LONG, run.allocator));
		for (long key = 0; key < run.size + Math.min(run.size, 1_000); key++) {
			if (map.size() == run.size) {
				Iterator<Long> keys = map.keySet().iterator();
				keys.next();
				keys.remove();
			}
			map.putLong(key, key);
		}
		run.read(map.size());
	}

	private static void group(Run run) {
		PmrHashMap<String, PmrVector<Long>> groups = run.own(new PmrHashMap<>(STRING, ROW.type(), run.allocator));
		for (int number = 0; number < run.size; number++) {
			groups.getOrCreate("group " + run.random.nextInt(1 + run.random.nextInt(run.size / 10))).addLong(number);
		}
		run.read(groups);
	}

	private static void nestedMaps(Run run) {
		PmrTreeMap<Long, PmrHashMap<String, Long>> maps = run
			.own(new PmrTreeMap<>(LONG, PmrHashMap.elementType(STRING, LONG), run.allocator));
		for (int number = 0; number < run.size; number++) {
			long key = run.random.nextInt(1 + run.size / 20);
			maps.getOrCreate(key).addToLong("word " + run.random.nextInt(50), 1);
			if (number % 50 == 49) {
				run.read(maps.remove(key));
			}
		}
		run.read(maps);
	}

	private static void reserve(Run run) {
		PmrVector<Long> vector = run.own(new PmrVector<>(LONG, run.allocator));
		PmrHashMap<Long, Long> map = run.own(new PmrHashMap<>(LONG, LONG, run.allocator));
		vector.reserve(run.size);
		map.reserve(run.size);
		run.random.longs(run.size).forEach((value) -> {
			vector.addLong(value);
			map.putLong(value, 1);
		});
		run.read(vector);
		run.read(map);
	}

	private static void refill(Run run) {
		PmrHashMap<String, Long> map = run.own(new PmrHashMap<>(STRING, LONG, run.allocator));
		for (int round = 0; round < 3; round++) {
			map.clear();
			for (int number = 0; number < run.size; number++) {
				map.addToLong(Element.STRING.value(run, number + round), round);
			}
		}
		run.read(map);
	}

	private static void copy(Run run) {
		PmrVector<String> vector = run.own(new PmrVector<>(STRING, run.allocator));
		for (int number = 0; number < run.size; number++) {
			vector.add(Element.STRING.value(run, number));
		}
		PmrVector<String> copy = run.own(vector.copy(run.allocator));
		copy.removeIf((text) -> text.length() % 2 == 0);
		copy.shrinkToFit();
		vector.assign(copy);
		run.read(vector);
	}

	private static void manySmall(Run run) {
		for (int number = 0; number < run.size / 10; number++) {
			run.read(run.fill(run.own(new PmrVector<>(LONG, run.allocator)), 10));
		}
	}

	private static void string(Run run) {
		PmrString text = run.own(new PmrString(run.allocator));
		for (int number = 0; number < run.size; number++) {
			text.append((char) ('a' + number % 26));
		}
		run.read(text.insert(run.size / 2, "€uro").delete(1, run.size / 4).append("end"));
	}

	private static void bits(Run run) {
		PmrBitVector bits = run.own(new PmrBitVector(run.allocator));
		for (int number = 0; number < run.size; number++) {
			bits.addBoolean(run.random.nextBoolean());
		}
		run.read(bits);
	}

	private static void flat(Run run) {
		FlatKeyTable keys = run.own(new FlatKeyTable(1, run.allocator));
		FlatBytes texts = run.own(new FlatBytes(run.allocator));
		FlatRecords records = run.own(new FlatRecords(2, run.allocator));
		for (int number = 0; number < run.size; number++) {
			byte[] text = Element.STRING.value(run, run.random.nextInt(run.size)).getBytes(UTF_8);
			int record = records.add();
			records.set(record, 0, keys.add(text, 0, text.length));
			records.set(record, 1, texts.add(text, 0, text.length));
			run.read(records.get(record, 0) + texts.length(records.get(record, 1)));
		}
	}

	private static void builtOnAWorker(Run run) {
		try (ExecutorService worker = Executors.newSingleThreadExecutor()) {
			for (int round = 0; round < run.rounds(); round++) {
				try (PmrVector<Long> vector = CompletableFuture
					.supplyAsync(() -> run.fill(run.own(new PmrVector<>(LONG, run.allocator)), run.size), worker)
					.join()) {
					run.read(vector);
				}
			}
		}
		catch (CompletionException ex) {
			throw (ex.getCause() instanceof RuntimeException cause) ? cause : ex;
		}
	}

}
