package dev.requestarena.jdbc;

import java.sql.ResultSet;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

import javax.sql.DataSource;

import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.ConversionService;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.simple.JdbcClient.StatementSpec;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;

/**
 * Reads the result of a query into a {@link PmrVector}, with only a batch of its rows on
 * the heap at a time. It does what the driver needs to stream: it sets a fetch size, and
 * joins the current transaction or else opens a read-only one. In the second case the
 * connection is back in its pool when the method returns.
 * <p>
 * A query that fails leaves no vector behind. In a Spring Boot application with one
 * {@link DataSource} this is a bean. Any thread may use it, for as long as that lives.
 */
public final class PmrQueries {

	private final DataSource dataSource;

	private final Transactions streams;

	private final ElementType<?>[] given;

	private final Map<Class<?>, ElementType<?>> derived = new ConcurrentHashMap<>();

	/**
	 * Creates it for plain JDBC.
	 * @param given element types for classes that {@link ElementTypes#of} cannot derive
	 */
	public PmrQueries(DataSource dataSource, ElementType<?>... given) {
		this(dataSource, new JdbcTransactionManager(dataSource), given);
	}

	/**
	 * Creates it for JPA too.
	 * @param transactions the manager in whose transactions streams are read
	 * @param given element types for classes that {@link ElementTypes#of} cannot derive
	 */
	public PmrQueries(DataSource dataSource, PlatformTransactionManager transactions, ElementType<?>... given) {
		this.dataSource = Objects.requireNonNull(dataSource, "dataSource");
		this.streams = Transactions.of(transactions, dataSource);
		this.given = given.clone();
	}

	/** Returns what {@code query(type).list()} would, over the default resource. */
	public <T> PmrVector<T> vector(StatementSpec statement, Class<T> type) {
		return vector(statement, type, PolymorphicAllocator.of());
	}

	/** Returns what {@code query(type).list()} would. */
	public <T> PmrVector<T> vector(StatementSpec statement, Class<T> type, Allocator<Byte> allocator) {
		StreamedQuery query = new StreamedQuery(statement, this.dataSource);
		ConversionService conversions = query.conversions();
		return (conversions != null) ? vector(statement, type, ClassRowMapper.of(type, conversions), allocator)
				: filled(type, allocator, (rows) -> query.run(() -> drain(statement.query(type).stream(), rows::add)));
	}

	/**
	 * Returns what {@code query(mapper).list()} would, over the default resource. Each
	 * element records its own class, so naming the class saves memory and time.
	 */
	public <T> PmrVector<T> vector(StatementSpec statement, RowMapper<T> mapper) {
		return vector(statement, mapper, PolymorphicAllocator.of());
	}

	/**
	 * Returns what {@code query(mapper).list()} would. Each element records its own
	 * class, so naming the class saves memory and time.
	 */
	@SuppressWarnings("unchecked")
	public <T> PmrVector<T> vector(StatementSpec statement, RowMapper<T> mapper, Allocator<Byte> allocator) {
		return (PmrVector<T>) vector(statement, Object.class, mapper, allocator);
	}

	/** Returns what {@code query(mapper).list()} would, over the default resource. */
	public <T> PmrVector<T> vector(StatementSpec statement, Class<T> type, RowMapper<? extends @Nullable T> mapper) {
		return vector(statement, type, mapper, PolymorphicAllocator.of());
	}

	/** Returns what {@code query(mapper).list()} would. */
	public <T> PmrVector<T> vector(StatementSpec statement, Class<T> type, RowMapper<? extends @Nullable T> mapper,
			Allocator<Byte> allocator) {
		StreamedQuery query = new StreamedQuery(statement, this.dataSource);
		return filled(type, allocator, (rows) -> query.run(() -> statement.query((ResultSet row) -> {
			rows.add(mapper.mapRow(row, rows.count()));
			query.adaptFetchSize(row, rows);
		})));
	}

	/**
	 * Does what {@link #vector(Supplier, Class, Allocator)} does, over the default
	 * resource.
	 */
	public <T> PmrVector<T> vector(Supplier<? extends Stream<? extends T>> query, Class<T> type) {
		return vector(query, type, PolymorphicAllocator.of());
	}

	/**
	 * Opens a stream, such as a Spring Data repository's, reads it and closes it. With
	 * Hibernate, its query gets a fetch size unless it has one, and the entities that it
	 * loads are detached as it goes. Those that were managed before stay managed.
	 * @param query called once, within the transaction
	 */
	public <T> PmrVector<T> vector(Supplier<? extends Stream<? extends T>> query, Class<T> type,
			Allocator<Byte> allocator) {
		return filled(type, allocator, (rows) -> this.streams.run((afterRow) -> drain(query.get(), (row) -> {
			rows.add(row);
			afterRow.run();
		})));
	}

	/** A connection is for one thread, even if the stream was made parallel. */
	private static <T extends @Nullable Object> void drain(Stream<T> stream, Consumer<T> action) {
		try (stream) {
			stream.sequential().forEachOrdered(action);
		}
	}

	private <T> PmrVector<T> filled(Class<T> type, Allocator<Byte> allocator, Consumer<Rows<T>> filler) {
		PmrVector<T> vector = new PmrVector<>(typeOf(type), allocator);
		try {
			filler.accept(new Rows<>(vector));
			return vector;
		}
		catch (RuntimeException | Error ex) {
			vector.close();
			throw ex;
		}
	}

	@SuppressWarnings("unchecked")
	private <T> ElementType<T> typeOf(Class<T> type) {
		return (this.given.length == 0) ? ElementTypes.of(type)
				: (ElementType<T>) this.derived.computeIfAbsent(type, (_) -> ElementTypes.of(type, this.given));
	}

}
