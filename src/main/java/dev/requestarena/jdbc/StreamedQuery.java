package dev.requestarena.jdbc;

import java.lang.reflect.Field;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;

import javax.sql.DataSource;

import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.ConversionService;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient.StatementSpec;
import org.springframework.util.ConcurrentLruCache;
import org.springframework.util.ReflectionUtils;

/**
 * One run of a {@code JdbcClient}'s statement, under the conditions in which its driver
 * streams. Spring does not tell a statement's SQL, data source, fetch size or
 * conversions, so they are read from its fields; a statement that is not Spring's own
 * does without.
 */
final class StreamedQuery {

	/** Small, since nothing is known yet of how wide the rows are. */
	private static final int FIRST_FETCH = 32;

	/**
	 * Columns that are selected but not mapped take heap that cannot be measured here. So
	 * only rows that are declared narrow come in larger batches than this.
	 */
	private static final int CAUTIOUS_FETCH = 2048;

	/** Mapping so many rows takes longer than several trips to the server. */
	private static final int LARGEST_FETCH = 8192;

	private static final long BATCH_BYTES = 1024 * 1024;

	/** The one fetch size with which MySQL's own driver streams by default. */
	private static final int ROW_BY_ROW = Integer.MIN_VALUE;

	/** What each recent query last fetched at a time, which saves its next run a trip. */
	private static final ConcurrentLruCache<String, AtomicInteger> LAST_FETCH = new ConcurrentLruCache<>(256,
			(_) -> new AtomicInteger(FIRST_FETCH));

	private final AtomicInteger lastFetch;

	private final StatementSpec statement;

	private final DataSource dataSource;

	/** What the application chose, or -1 or 0. */
	private final int chosenFetch;

	/** The size of the batch that is being read, or 0 if it is not ours to change. */
	private int fetch;

	private int leftInBatch;

	private long heldBeforeBatch;

	StreamedQuery(StatementSpec statement, DataSource usual) {
		JdbcTemplate template = (field(statement, "classicOps") instanceof JdbcTemplate own) ? own : null;
		this.statement = statement;
		this.lastFetch = (field(statement, "sql") instanceof String sql) ? LAST_FETCH.get(sql)
				: new AtomicInteger(FIRST_FETCH);
		this.dataSource = (template != null) ? Objects.requireNonNullElse(template.getDataSource(), usual) : usual;
		this.chosenFetch = (template != null) ? template.getFetchSize() : -1;
	}

	private static @Nullable Object field(@Nullable Object owner, String name) {
		Field field = (owner != null) ? ReflectionUtils.findField(owner.getClass(), name) : null;
		return (field != null && field.trySetAccessible()) ? ReflectionUtils.getField(field, owner) : null;
	}

	/** Returns how the statement's client converts columns, if that can be told. */
	@Nullable ConversionService conversions() {
		return (field(field(this.statement, "this$0"), "conversionService") instanceof ConversionService found) ? found
				: null;
	}

	/** Runs what reads the statement's result. */
	void run(Runnable reading) {
		JdbcTransactions jdbc = new JdbcTransactions(this.dataSource);
		jdbc.run((_) -> {
			if (this.chosenFetch == -1 || this.chosenFetch == 0) {
				this.fetch = jdbc.ask(StreamedQuery::isMySqlDriver) ? 0 : this.lastFetch.get();
				this.leftInBatch = this.fetch;
				this.statement.withFetchSize((this.fetch > 0) ? this.fetch : ROW_BY_ROW);
			}
			try {
				reading.run();
			}
			finally {
				this.statement.withFetchSize(this.chosenFetch);
			}
		});
	}

	private static boolean isMySqlDriver(Connection connection) throws SQLException {
		return connection.getMetaData().getDriverName().startsWith("MySQL Connector");
	}

	/** After the last row of a batch, sizes the next by how wide the rows have been. */
	void adaptFetchSize(ResultSet result, Rows<?> rows) {
		if (this.fetch == 0 || --this.leftInBatch > 0) {
			return;
		}
		long held = rows.heldBytes();
		long width = Math.max(held / rows.count(), (held - this.heldBeforeBatch) / this.fetch);
		this.heldBeforeBatch = held;
		try {
			int most = Math.clamp(BATCH_BYTES / declaredWidth(result.getMetaData()), CAUTIOUS_FETCH, LARGEST_FETCH);
			this.fetch = Math.clamp(BATCH_BYTES / Math.max(width, 1), 1, most);
			this.leftInBatch = this.fetch;
			result.setFetchSize(this.fetch);
			this.lastFetch.set(this.fetch);
		}
		catch (SQLException ex) {
			// It is a hint, which a driver may refuse once the query runs.
			this.fetch = 0;
		}
	}

	private static long declaredWidth(ResultSetMetaData columns) throws SQLException {
		long width = 1;
		for (int column = 1; column <= columns.getColumnCount(); column++) {
			int size = columns.getColumnDisplaySize(column);
			width += (size > 0) ? size : BATCH_BYTES;
		}
		return width;
	}

}
