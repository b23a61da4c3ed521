package dev.requestarena.bench.report;

import java.util.ArrayList;
import java.util.List;

import dev.requestarena.bench.ContainerRaces;
import dev.requestarena.bench.JsonRaces;

/**
 * A row of the speed page: one decision that a reader makes.
 *
 * @param topic the heading over it
 * @param label what it calls the work
 * @param suite which suite measures it
 * @param work what that suite calls the work
 * @param peers the usual choice, and perhaps a rival to show beside it
 */
record Headline(String topic, String label, String suite, String work, List<Peer> peers) {

	private static final String MEMORY = "Blocks of memory";

	private static final String CONTAINERS = "Containers";

	private static final String JSON = "JSON";

	private static final String SERVICE = "The table service";

	private static final String COSTS = "What the library costs";

	private static final Peer CONFINED = new Peer(AllocatorSuite.CONFINED);

	private static final Peer NETTY = new Peer("Netty", AllocatorSuite.NETTY);

	private static final Peer JAVA_UTIL = new Peer("`java.util`", RaceSuite.MEAN);

	private static final Peer LIST = new Peer("`List`", "`PmrVector`: `List`");

	private static final Peer FAST_LIST = new Peer("fastjson2", "`PmrVector`: fastjson2's list");

	private static final Peer TREE = new Peer("`readTree`", "`PmrJson`: `readTree`");

	private static final Peer FAST_TREE = new Peer("fastjson2", "`PmrJson`: fastjson2's tree");

	static final List<Headline> ALL = List.of(
			of(MEMORY, AllocatorSuite.USUAL, "life", AllocatorSuite.USUAL, CONFINED, NETTY),
			of(MEMORY, AllocatorSuite.SMALL, "life", AllocatorSuite.SMALL, CONFINED, NETTY),
			of(CONTAINERS, "Nine everyday jobs on 1,000 elements", "containers",
					ContainerRaces.title(ContainerRaces.SMALL), JAVA_UTIL),
			of(CONTAINERS, "Nine everyday jobs on 200,000 elements", "containers",
					ContainerRaces.title(ContainerRaces.LARGE), JAVA_UTIL),
			of(CONTAINERS, "Add 1,000 records, and read them whole", "containers",
					ContainerRaces.title(ContainerRaces.SMALL),
					new Peer("`ArrayList`", "Add records, then iterate: `ArrayList`")),
			of(CONTAINERS, "A map of 1,000,000 `long`s", "maps", AllocatorSuite.LONG_MAP, new Peer("`HashMap`"),
					new Peer("fastutil")),
			of(CONTAINERS, "A query of 100,000 records", "queries", "A query into the arena, against `query(…).list()`",
					new Peer("`JdbcClient`'s list", "100,000 records")),
			of(JSON, "1 KB of orders to a `PmrVector`", "json", JsonRaces.title(1 << 10), LIST, FAST_LIST),
			of(JSON, "1 MB of orders to a `PmrVector`", "json", JsonRaces.title(1 << 20), LIST, FAST_LIST),
			of(JSON, "10 MB of orders to a `PmrVector`", "json", JsonRaces.title(10 << 20), LIST, FAST_LIST),
			of(JSON, "1 MB of nested records", "json", "Nested records, 1 MB", LIST),
			of(JSON, "1 MB of orders, bound and written back", "json", "Binding and writing back, 1 MB", LIST),
			of(JSON, "1 MB of beans", "json", "Beans, 1 MB", LIST),
			of(JSON, "10 MB of orders to a `PmrJson`", "json", JsonRaces.title(10 << 20), TREE, FAST_TREE),
			of(JSON, "`earthquakes.json` to a `PmrJson`", "json", "`earthquakes.json`", TREE, FAST_TREE),
			of(JSON, "10 MB of orders over HTTP, requests a second", "http", HttpSuite.title(HttpSuite.RECORDS),
					new Peer("`List`", HttpSuite.RATE)),
			of(SERVICE, "Aggregate 11 MB by 50,000 keys", "aggregate", "Aggregate 11 MB, 50,000 keys",
					new Peer("FastCSV", "FastCSV callback, heap map"), new Peer("DuckDB", "DuckDB, one thread")),
			of(SERVICE, "Sort 11 MB", "sort", "Sort 11 MB", new Peer("FastCSV, `List.sort`")),
			of(COSTS, "CPU time, if the arena is unused", "overhead", OverheadSuite.WORK,
					new Peer("no library", OverheadSuite.IDLE)),
			of(COSTS, "The control: CPU time with no library", "overhead", OverheadSuite.WORK,
					new Peer("its twin", OverheadSuite.CONTROL)),
			of(COSTS, "CPU time, asynchronous with one block", "overhead", OverheadSuite.WORK,
					new Peer("no library", OverheadSuite.ASYNC)),
			of(COSTS, "A query of 10 rows under the heap guard", "guard", GuardSuite.WORK,
					new Peer("no guard", GuardSuite.SMALL)));

	private static Headline of(String topic, String label, String suite, String work, Peer... peers) {
		return new Headline(topic, label, suite, work, List.of(peers));
	}

	/**
	 * Returns those of its comparisons that were made, under the page's names for them.
	 */
	List<Comparison> in(Findings findings) {
		return this.peers.stream()
			.flatMap((peer) -> findings.comparisons()
				.stream()
				.filter((each) -> each.work().equals(this.work) && each.peer().equals(peer.name()))
				.map((each) -> new Comparison(this.label, peer.label(), each.ours(), each.theirs(), each.lead())))
			.toList();
	}

	/**
	 * Whom a headline compares us with.
	 *
	 * @param label what the page calls it
	 * @param name what the suite calls it
	 */
	record Peer(String label, String name) {

		Peer(String name) {
			this(name, name);
		}

	}

}
