package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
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

	static final String USUAL = "A request of 1,000 blocks";

	static final String SMALL = "A request of 10 blocks";

	static final String CONFINED = "`Arena.ofConfined()`";

	static final String NETTY = "Netty, the better allocator";

	static final String LONG_MAP = "A map of 1,000,000: long to long";

	void requestLife() {
		Life usual = measureLife(1000, 1);
		Timing cpp = measureCpp(1000);
		compare(USUAL, usual);
		compare(USUAL, "C++ `std::pmr`, wiped", usual.ours(), cpp);
		for (String method : List.of("references", "referencesWithCapacity")) {
			Timing ours = this.jmh.run(RequestLifeBenchmark.class, method, 1);
			String name = "1,000 blocks in `FlatBlocks`, "
					+ (method.equals("references") ? "which grows" : "given its capacity");
			compare(name, NETTY, ours, usual.netty());
			compare(name, "C++ `std::pmr`, wiped", ours, cpp);
		}
		overPools();
		Map<String, Life> lives = new LinkedHashMap<>();
		lives.put(SMALL, measureLife(10, 1));
		if (this.jmh.effort().allShapes()) {
			lives.put(USUAL + ", on each of two threads", measureLife(1000, 2));
		}
		Table table = new Table("Request", "Ours", "`Arena.ofConfined()`", "Netty adaptive", "Netty pooled", "Arrow",
				"Heap arrays");
		usual.addTo(table, USUAL);
		lives.forEach((name, life) -> {
			life.addTo(table, name);
			compare(name, life);
		});
		table.row("Heap allocated for 1,000 blocks", usual.ours().heap(), usual.confined().heap(),
				usual.adaptive().heap(), usual.pooled().heap(), usual.arrow().heap(), usual.heap().heap());

		this.findings.add("A request's life", table);
	}

	private void compare(String work, Life life) {
		compare(work, CONFINED, life.ours(), life.confined());
		compare(work, NETTY, life.ours(), life.netty());
		compare(work, "Arrow child allocator", life.ours(), life.arrow());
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
		Runnable sample = () -> {
			List<String> lines = Commands
				.output(program, "" + blocks, "" + (1 + effort.iterations()), "" + effort.millis() / 1000.0)
				.lines()
				.toList();
			Results.checkEqual("The C++ peer", BlockSizes.checksum(blocks), Long.valueOf(lines.getFirst()));
			lines.stream().skip(2).forEach((micros) -> nanos.add(1000 * Double.parseDouble(micros)));
		};
		sample.run();
		this.jmh.repeats().until(() -> Figure.of(nanos).steadyInRatio(), sample::run);
		return new Timing(Figure.of(nanos), Double.NaN);
	}

	void pools() {
		Table table = new Table("Free one, allocate one", "Synchronized pool", "Unsynchronized, one for each thread",
				"Netty, zeroing", "Netty, not zeroing");
		measurePools(table, "16 to 256 bytes, one thread", 256, 1);
		if (this.jmh.effort().allShapes()) {
			measurePools(table, "16 to 4,096 bytes, two threads", 4096, 2);
		}
		this.findings.add("Pool resources", table);
	}

	private void measurePools(Table table, String name, int largest, int threads) {
		Timing shared = this.jmh.run(PoolBenchmark.class, "synchronizedPool", threads, "largest=" + largest);
		Timing own = this.jmh.run(PoolBenchmark.class, "unsynchronizedPool", threads, "largest=" + largest);
		Timing netty = measureNettyPools(threads, largest, true);
		compare("Synchronized pool against the better Netty, both zeroing", name, shared, netty);
		table.row(name, shared.time(), own.time(), netty.time(), measureNettyPools(threads, largest, false).time());
	}

	private Timing measureNettyPools(int threads, int largest, boolean zeroing) {
		String[] settings = { "largest=" + largest, "nettyZeroes=" + zeroing };
		return better(this.jmh.run(PoolBenchmark.class, "nettyAdaptive", threads, settings),
				this.jmh.run(PoolBenchmark.class, "nettyPooled", threads, settings));
	}

	void maps() {
		Jmh slow = this.jmh.forSlowOperations();
		for (String kind : List.of("longs", "records")) {
			String work = kind.equals("longs") ? LONG_MAP : "A map of 1,000,000: string to record";
			Timing ours = slow.run(MapBenchmark.class, kind + "InArena", 1);
			compare(work, "`HashMap`", ours, slow.run(MapBenchmark.class, kind + "InHashMap", 1));
			compare(work, "fastutil", ours, slow.run(MapBenchmark.class, kind + "InFastutil", 1));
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

		Timing netty() {
			return better(this.adaptive, this.pooled);
		}

		void addTo(Table table, String name) {
			table.row(name, this.ours.time(), this.confined.time(), this.adaptive.time(), this.pooled.time(),
					this.arrow.time(), this.heap.time());
		}

	}

}
