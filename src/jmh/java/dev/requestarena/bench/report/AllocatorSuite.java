package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.requestarena.bench.BlockSizes;
import dev.requestarena.bench.MapBenchmark;
import dev.requestarena.bench.PoolBenchmark;
import dev.requestarena.bench.RequestLifeBenchmark;
import dev.requestarena.bench.Results;
import dev.requestarena.bench.SharedLifetimeBenchmark;

/** Measures a request's life and the pool resources. */
record AllocatorSuite(Jmh jmh, Findings findings) {

	void requestLife() {
		Life usual = measureLife(1000, 1);
		String work = "A request's life: 1,000 blocks as segments";
		Timing cpp = measureCpp(1000);
		compare(work, "`Arena.ofConfined()`", usual.ours(), usual.confined());
		compare(work, "Netty, the better allocator", usual.ours(), better(usual.adaptive(), usual.pooled()));
		compare(work, "Arrow child allocator", usual.ours(), usual.arrow());
		compare(work, "C++ `std::pmr`, wiped", usual.ours(), cpp);
		for (String method : List.of("references", "referencesWithCapacity")) {
			Timing ours = this.jmh.run(RequestLifeBenchmark.class, method, 1);
			String name = "1,000 blocks in `FlatBlocks`, "
					+ (method.equals("references") ? "which grows" : "given its capacity");
			compare(name, "Netty, the better allocator", ours, better(usual.adaptive(), usual.pooled()));
			compare(name, "C++ `std::pmr`, wiped", ours, cpp);
		}
		overPools();
		Map<String, Life> lives = new LinkedHashMap<>();
		lives.put("10 blocks", measureLife(10, 1));
		if (this.jmh.effort().allShapes()) {
			lives.put("100,000 blocks", measureLife(100_000, 1));
			lives.put("1,000 blocks, two threads", measureLife(1000, 2));
			lives.put("10 blocks, two threads", measureLife(10, 2));
		}
		Table table = new Table("Request", "Ours", "`Arena.ofConfined()`", "Netty adaptive", "Netty pooled", "Arrow",
				"Heap arrays");
		usual.addTo(table, "1,000 blocks");
		lives.forEach((name, life) -> {
			life.addTo(table, name);
			compare("A request's life: other shapes", name + ": the best off-heap peer", life.ours(),
					better(life.confined(), life.adaptive(), life.pooled(), life.arrow()));
		});
		table.row("Heap allocated for 1,000 blocks", usual.ours().heap(), usual.confined().heap(),
				usual.adaptive().heap(), usual.pooled().heap(), usual.arrow().heap(), usual.heap().heap());

		this.findings.add("A request's life", table);
	}

	private void overPools() {
		Timing jdk = this.jmh.run(RequestLifeBenchmark.class, "confined", 1, "blocks=700");
		BiConsumer<String, String> measure = (name, setting) -> compare(
				"700 blocks in an arena over a pool resource, against `Arena.ofConfined()`", name,
				this.jmh.run(RequestLifeBenchmark.class, "overPool", 1, "blocks=700", setting), jdk);
		measure.accept("Synchronized, after `confine()`", "confined=true");
		measure.accept("Unsynchronized, after `confine()`", "synchronizedPool=false");
		measure.accept("Synchronized, open to all threads", "confined=false");
	}

	private Life measureLife(int blocks, int threads) {
		Function<String, Timing> run = (method) -> this.jmh.run(RequestLifeBenchmark.class, method, threads,
				"blocks=" + blocks);
		return new Life(run.apply("arena"), run.apply("confined"), run.apply("nettyAdaptive"), run.apply("nettyPooled"),
				run.apply("arrow"), run.apply("heapArrays"));
	}

	private Timing measureCpp(int blocks) {
		Effort effort = this.jmh.effort();
		String program = Commands.WORK.resolve("request_life").toString();
		Commands.output("g++", "-O2", "-std=c++20", "-o", program, "src/jmh/cpp/request_life.cpp");
		List<Double> nanos = new ArrayList<>();
		for (int fork = 0; fork < effort.forks(); fork++) {
			List<String> lines = Commands
				.output(program, "" + blocks, "" + (1 + effort.iterations()), "" + effort.millis() / 1000.0)
				.lines()
				.toList();
			Results.checkEqual("The C++ peer", BlockSizes.checksum(blocks), Long.valueOf(lines.getFirst()));
			lines.stream().skip(2).forEach((micros) -> nanos.add(1000 * Double.parseDouble(micros)));
		}
		return new Timing(Figure.of(nanos), Double.NaN);
	}

	void pools() {
		Table table = new Table("Free one, allocate one", "Synchronized pool", "Unsynchronized, one for each thread",
				"Netty, zeroing", "Netty, not zeroing");
		boolean all = this.jmh.effort().allShapes();
		for (int largest : all ? List.of(256, 4096) : List.of(256)) {
			for (int threads = 1; threads <= (all ? 2 : 1); threads++) {
				String name = String.format(Locale.ROOT, "16 to %,d bytes, %s", largest,
						(threads == 1) ? "one thread" : "two threads");
				Timing shared = this.jmh.run(PoolBenchmark.class, "synchronizedPool", threads, "largest=" + largest);
				Timing own = this.jmh.run(PoolBenchmark.class, "unsynchronizedPool", threads, "largest=" + largest);
				Timing netty = measureNettyPools(threads, largest, true);
				compare("Synchronized pool against the better Netty, both zeroing", name, shared, netty);
				table.row(name, shared.time(), own.time(), netty.time(),
						measureNettyPools(threads, largest, false).time());
			}
		}
		this.findings.add("Pool resources", table);
	}

	private Timing measureNettyPools(int threads, int largest, boolean zeroing) {
		String[] settings = { "largest=" + largest, "nettyZeroes=" + zeroing };
		return better(this.jmh.run(PoolBenchmark.class, "nettyAdaptive", threads, settings),
				this.jmh.run(PoolBenchmark.class, "nettyPooled", threads, settings));
	}

	void maps() {
		for (String kind : List.of("longs", "records")) {
			String work = "A map of 1,000,000: " + (kind.equals("longs") ? "long to long" : "string to record");
			Timing ours = this.jmh.run(MapBenchmark.class, kind + "InArena", 1);
			compare(work, "`HashMap`", ours, this.jmh.run(MapBenchmark.class, kind + "InHashMap", 1));
			compare(work, "fastutil", ours, this.jmh.run(MapBenchmark.class, kind + "InFastutil", 1));
		}
	}

	void sharedLifetime() {
		Class<?> benchmark = SharedLifetimeBenchmark.class;
		Table table = new Table("1,000 blocks, with 200 idle threads", "Synchronous", "Asynchronous");
		table.row("The request itself", this.jmh.run(benchmark, "confined", 1).time(),
				this.jmh.run(benchmark, "shared", 1).time());
		table.row("A synchronous request beside a constant stream of them",
				this.jmh.run(benchmark, "confined", 2).time(),
				this.jmh.runInGroup(benchmark, "besideShared", "neighbour").time());
		this.findings.add("The cost of a shared lifetime", table);
	}

	private void compare(String work, String peer, Timing ours, Timing theirs) {
		this.findings.add(Comparison.of(work, peer, ours, theirs));
	}

	private static Timing better(Timing... timings) {
		return Stream.of(timings).min(Comparator.comparingDouble((timing) -> timing.nanos().mean())).orElseThrow();
	}

	private record Life(Timing ours, Timing confined, Timing adaptive, Timing pooled, Timing arrow, Timing heap) {

		void addTo(Table table, String name) {
			table.row(name, this.ours.time(), this.confined.time(), this.adaptive.time(), this.pooled.time(),
					this.arrow.time(), this.heap.time());
		}

	}

}
