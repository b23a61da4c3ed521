package dev.requestarena.bench;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

import com.example.shop.Entry;
import com.example.shop.Exports.Line;
import com.zaxxer.hikari.HikariDataSource;

import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.JdbcClient.StatementSpec;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.jdbc.PmrQueries;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.MonotonicBufferResource;

/**
 * Reads one query into an arena and into a list by turns, and then visits every row. For
 * each round it prints the case and both times, and in the end the live heap that each
 * result takes.
 */
public final class QueryTrack {

	private static final RowMapper<Line> BY_HAND = (row, _) -> new Line(row.getLong(1), row.getString(2),
			row.getLong(3), row.getString(4));

	private final ChunkPool pool = new ChunkPool(512L << 20);

	private final JdbcClient jdbc;

	private final PmrQueries queries;

	private QueryTrack(HikariDataSource database) {
		this.jdbc = JdbcClient.create(database);
		this.queries = new PmrQueries(database);
	}

	/**
	 * Takes a JDBC URL, the rounds of warm-up and of measurement, and the milliseconds of
	 * a round.
	 */
	public static void main(String[] args) {
		try (HikariDataSource database = new HikariDataSource()) {
			database.setJdbcUrl(args[0]);
			database.setMaximumPoolSize(1);
			QueryTrack track = new QueryTrack(database);
			List<Case<?>> cases = List.of(track.records(10), track.records(1000), track.records(100_000),
					track.records(1_000_000), track.beans(100_000), track.byHand(100_000));
			// The short queries run seldom beside the others, and so need more warming.
			cases.subList(0, 2).forEach((each) -> track.race(each, 1_500_000_000L));
			int warmUps = Integer.parseInt(args[1]);
			for (int round = -warmUps; round < Integer.parseInt(args[2]); round++) {
				for (Case<?> each : cases) {
					String times = track.race(each, Long.parseLong(args[3]) * 1_000_000);
					if (round >= 0) {
						System.out.println("time\t" + each.name() + "\t" + times);
					}
				}
			}
			// Last, since a full collection would spare the next list its own.
			cases.forEach((each) -> System.out.println("heap\t" + each.name() + "\t" + track.liveHeaps(each)));
		}
	}

	private Case<Line> records(int rows) {
		return new Case<>(String.format(Locale.ROOT, "%,d records", rows),
				(allocator) -> this.queries.vector(select(rows), Line.class, allocator),
				(_) -> select(rows).query(Line.class).list(), Line::hashCode);
	}

	private Case<Entry> beans(int rows) {
		return new Case<>(String.format(Locale.ROOT, "%,d beans", rows),
				(allocator) -> this.queries.vector(select(rows), Entry.class, allocator),
				(_) -> select(rows).query(Entry.class).list(),
				(entry) -> new Line(entry.getId(), entry.getAccount(), entry.getAmount(), entry.getNote()).hashCode());
	}

	private Case<Line> byHand(int rows) {
		return new Case<>(String.format(Locale.ROOT, "%,d records, both with a `RowMapper`", rows),
				(allocator) -> this.queries.vector(select(rows), Line.class, BY_HAND, allocator),
				(_) -> select(rows).query(BY_HAND).list(), Line::hashCode);
	}

	private StatementSpec select(int rows) {
		return this.jdbc.sql("select id, account, amount, note from entry where id <= ? order by id").param(rows);
	}

	private <T> String race(Case<T> job, long nanos) {
		long ours = 0;
		long theirs = 0;
		int runs = 0;
		for (; ours + theirs < nanos; runs++) {
			long start = System.nanoTime();
			long actual = checksum(job, job.ours());
			long middle = System.nanoTime();
			long expected = checksum(job, job.theirs());
			theirs += System.nanoTime() - middle;
			ours += middle - start;
			Results.checkEqual(job.name(), expected, actual);
		}
		return (double) ours / runs + "\t" + (double) theirs / runs;
	}

	private <T> long checksum(Case<T> job, Side<T> side) {
		try (var arena = new MonotonicBufferResource(this.pool)) {
			long sum = 0;
			for (T row : side.read(PolymorphicAllocator.of(arena))) {
				sum = 31 * sum + job.hash().applyAsLong(row);
			}
			return sum;
		}
	}

	private String liveHeaps(Case<?> job) {
		return liveHeap(job.ours()) + "\t" + liveHeap(job.theirs());
	}

	private long liveHeap(Side<?> side) {
		try (var arena = new MonotonicBufferResource(this.pool)) {
			long before = collectedHeap();
			List<?> result = side.read(PolymorphicAllocator.of(arena));
			try {
				return Math.max(collectedHeap() - before, 0);
			}
			finally {
				Reference.reachabilityFence(result);
			}
		}
	}

	private static long collectedHeap() {
		System.gc();
		return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
	}

	private interface Side<T> {

		List<T> read(Allocator<Byte> allocator);

	}

	private record Case<T>(String name, Side<T> ours, Side<T> theirs, ToLongFunction<T> hash) {
	}

}
