package dev.requestarena.service.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Consumer;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.LongRows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.reply.TableWriter;

/**
 * Aggregates and sorts CSV files. Each call reads its whole file before it writes, so a
 * {@link TableException} leaves the reply untouched, and gives back all that it took from
 * its allocator. Neither stream is closed.
 * <p>
 * Thread-safe, and meant to live as long as the application.
 */
public final class TableService {

	public static final int DEFAULT_MAX_KEYS = 64;

	/** This many measures still fit one record of a flat table. */
	private static final int HIGHEST_MAX_KEYS = 250;

	private final CsvLimits limits;

	private final int maxKeys;

	private final LongRows longRows;

	public TableService() {
		this(CsvLimits.DEFAULTS, DEFAULT_MAX_KEYS);
	}

	/**
	 * Creates a service with limits of its own.
	 * @param maxKeys how many keys and measures one request may name
	 */
	public TableService(CsvLimits limits, int maxKeys) {
		if (maxKeys < 1 || maxKeys > HIGHEST_MAX_KEYS) {
			throw new IllegalArgumentException(
					"tables.max-keys must be from 1 to " + HIGHEST_MAX_KEYS + ", but is " + maxKeys);
		}
		this.limits = limits;
		this.maxKeys = maxKeys;
		this.longRows = new LongRows(limits);
	}

	public CsvLimits limits() {
		return this.limits;
	}

	/** Aggregates in the default resource of this moment. */
	public void aggregate(Aggregation aggregation, TableOptions options, InputStream file, OutputStream reply)
			throws IOException {
		aggregate(aggregation, options, file, reply, PolymorphicAllocator.of());
	}

	/** Aggregates in memory that follows the number of groups. */
	public void aggregate(Aggregation aggregation, TableOptions options, InputStream file, OutputStream reply,
			PolymorphicAllocator<Byte> allocator) throws IOException {
		aggregate(aggregation, options, file, reply, (_) -> {
		}, allocator);
	}

	/** Does the same, and before it writes tells how the file was read. */
	public void aggregate(Aggregation aggregation, TableOptions options, InputStream file, OutputStream reply,
			Consumer<Reading> reading, PolymorphicAllocator<Byte> allocator) throws IOException {
		checkCount(aggregation.order().size());
		try (CsvReader reader = open(file, aggregation.columns(), options);
				Workspace space = new Workspace(allocator)) {
			Survey survey = new Survey(reader, aggregation.columns(), options);
			Aggregator groups = new Aggregator(aggregation, survey, space);
			GroupOrder order = new GroupOrder(aggregation, survey, groups);
			Reading read = groups.read(order);
			// Its turn among long rows need not wait for a slow client.
			reader.close();
			Sorter sorter = aggregation.order().isEmpty() ? null
					: order.sort(new Sorting(aggregation.order(), aggregation.limit()), read.headerLine(), space);
			reading.accept(read);
			TableWriter writer = options.format().open(aggregation.replyNames(), reply);
			if (sorter != null) {
				sorter.forEachRow((row) -> groups.writeRow(order.groupOf(row), writer));
			}
			for (int group = 0; sorter == null && group < Math.min(groups.size(), aggregation.limit()); group++) {
				groups.writeRow(group, writer);
			}
			writer.finish();
		}
	}

	/** Sorts in the default resource of this moment. */
	public void sort(Sorting sorting, TableOptions options, InputStream file, OutputStream reply) throws IOException {
		sort(sorting, options, file, reply, PolymorphicAllocator.of());
	}

	/** Sorts in memory that follows the file, or the limit if every key has a type. */
	public void sort(Sorting sorting, TableOptions options, InputStream file, OutputStream reply,
			PolymorphicAllocator<Byte> allocator) throws IOException {
		sort(sorting, options, file, reply, (_) -> {
		}, allocator);
	}

	/** Does the same, and before it writes tells how the file was read. */
	public void sort(Sorting sorting, TableOptions options, InputStream file, OutputStream reply,
			Consumer<Reading> reading, PolymorphicAllocator<Byte> allocator) throws IOException {
		try (CsvReader reader = open(file, sorting.columns(), options); Workspace space = new Workspace(allocator)) {
			Sorter.sort(sorting, new Survey(reader, sorting.columns(), options), reading, reply, space);
		}
	}

	private void checkCount(int keys) {
		if (keys > this.maxKeys) {
			throw TableException.badParameter("The request names " + keys + " keys and measures, and the limit is "
					+ this.maxKeys + ". Ask for fewer, or raise tables.max-keys.");
		}
	}

	private CsvReader open(InputStream file, List<String> columns, TableOptions options) throws IOException {
		checkCount(columns.size());
		if (columns.stream().anyMatch(String::isBlank)) {
			throw TableException.badParameter("A parameter that should name a column is empty. Give it a name.");
		}
		return CsvReader.open(file, columns, options.csv(), this.limits, this.longRows);
	}

}
