package dev.requestarena.jdbc;

import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.sql.Wrapper;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

import javax.sql.DataSource;

import com.zaxxer.hikari.HikariDataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.jdbc.BadSqlGrammarException;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.core.simple.JdbcClient.StatementSpec;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrVector;
import dev.requestarena.memory.DefaultResourceScope;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.OverLimitException;
import dev.requestarena.memory.TestResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

class PmrQueriesTest {

	private static final String ALL = "select * from sale order by id";

	private static final HikariDataSource POOL = new HikariDataSource();

	private final JdbcClient jdbc = JdbcClient.create(POOL);

	private final PmrQueries queries = new PmrQueries(POOL);

	private final MonotonicBufferResource arena = new MonotonicBufferResource();

	private DefaultResourceScope scope;

	@BeforeAll
	static void fill() {
		POOL.setJdbcUrl("jdbc:h2:mem:sales");
		JdbcClient.create(POOL).sql("""
				create table sale as select x id, case when mod(x, 7) <> 1 then ' c' || x end customer_name,
				cast(x as decimal(12, 2)) / 4 total, dateadd(day, x, date '2020-01-01') sold_on,
				casewhen(mod(x, 2) = 0, 'OPEN', 'PAID') state, nullif(mod(x, 5), 1) rating, random_uuid() token,
				'unmapped' extra from system_range(1, 3000)""").update();
	}

	@AfterAll
	static void closePool() {
		POOL.close();
	}

	@BeforeEach
	void enterArena() {
		this.scope = MemoryResources.scopedDefault(this.arena);
	}

	@AfterEach
	void everyConnectionIsBack() {
		this.scope.close();
		this.arena.close();
		assertThat(POOL.getHikariPoolMXBean().getActiveConnections()).isZero();
	}

	@ParameterizedTest
	@ValueSource(classes = { Sale.class, SaleBean.class, HalfBuilt.class })
	void rowsOfAClassAreThoseOfSpringsList(Class<?> type) {
		assertThat(new ArrayList<Object>(this.queries.vector(this.jdbc.sql(ALL), type))).hasSize(3000)
			.map(Object::toString)
			.isEqualTo(this.jdbc.sql(ALL).query(type).list().stream().map(Object::toString).toList());
	}

	@Test
	void theClientsOwnConversionsApplyToEveryRow() {
		DefaultConversionService conversions = new DefaultConversionService();
		conversions.addConverter(String.class, String.class, String::strip);
		conversions.addConverter(Long.class, Long.class, (id) -> -id);
		JdbcClient converting = JdbcClient.create(new NamedParameterJdbcTemplate(POOL), conversions);
		PmrVector<Sale> sales = this.queries.vector(converting.sql(ALL), Sale.class);
		assertThat(sales).isEqualTo(converting.sql(ALL).query(Sale.class).list());
		assertThat(List.of(sales.getLast().id(), sales.getLast().customerName())).containsExactly(-3000L, "c3000");
		assertThat(this.queries.vector(wrapped(converting.sql(ALL)), Sale.class)).isEqualTo(sales);
	}

	private static StatementSpec wrapped(StatementSpec statement) {
		return (StatementSpec) Proxy.newProxyInstance(PmrQueriesTest.class.getClassLoader(),
				new Class<?>[] { StatementSpec.class }, (_, method, arguments) -> method.invoke(statement, arguments));
	}

	@Test
	void singleColumnsMappersParametersAndEmptyResultsWork() {
		String some = "select id from sale where id <= :last order by id";
		assertThat(this.queries.vector(this.jdbc.sql(some).param("last", 3), Long.class)).containsExactly(1L, 2L, 3L);
		assertThat(this.queries.vector(this.jdbc.sql(some).param("last", 0), Sale.class)).isEmpty();
		assertThat(this.queries.vector(this.jdbc.sql(some).param("last", 2), String.class,
				(row, number) -> number + ":" + row.getLong(1)))
			.containsExactly("0:1", "1:2");
		assertThat(this.queries.vector(this.jdbc.sql(ALL).withMaxRows(40), Sale.class)).hasSize(40);
	}

	@Test
	void aMapperNeedsNoClass() {
		assertThat(this.queries.vector(this.jdbc.sql("select id from sale where id < 3 order by id"),
				(row, number) -> new Rated(row.getInt(1) + number)))
			.containsExactly(new Rated(1), new Rated(3));
	}

	@Test
	void aLaterRowThatSpringCannotMapFailsAsItDoesThere() {
		String sql = "select rating from sale where id > 1 order by id";
		Throwable springs = catchThrowable(() -> this.jdbc.sql(sql).query(Rated.class).list());
		assertThat(catchThrowable(() -> this.queries.vector(this.jdbc.sql(sql), Rated.class))).hasSameClassAs(springs)
			.hasMessage(springs.getMessage());
	}

	@Test
	void aFailedQueryLeavesNoMemoryBehind() {
		try (TestResource memory = new TestResource()) {
			PolymorphicAllocator<Byte> allocator = PolymorphicAllocator.of(memory);
			assertThatIllegalArgumentException()
				.isThrownBy(() -> this.queries.vector(this.jdbc.sql("select rating from sale where id > 1 order by id"),
						Integer.class, allocator))
				.withMessageContaining("Row 5 of the result is null");
			assertThatExceptionOfType(BadSqlGrammarException.class)
				.isThrownBy(() -> this.queries.vector(this.jdbc.sql("select nothing"), Sale.class, allocator));
			assertThatExceptionOfType(OverLimitException.class).isThrownBy(() -> this.queries.vector(this.jdbc.sql(ALL),
					Sale.class, PolymorphicAllocator.of(new LimitedResource(100_000, memory))));
			assertThat(memory.statistics().usedBytes()).isZero();
		}
	}

	@Test
	void theFetchSizeFollowsTheWidthOfTheRowsUnlessOneWasChosen() {
		assertThat(fetchSizes("select 'a' from sale", -1)).startsWith(32).last().isEqualTo(8192);
		assertThat(fetchSizes("select 'a' from sale", -1)).startsWith(8192);
		assertThat(fetchSizes("select cast(customer_name is null as varchar(100000)) from sale", -1)).endsWith(2048);
		assertThat(fetchSizes("select repeat('a', 200000) from sale limit 60", -1).getLast()).isBetween(1, 6);
		assertThat(fetchSizes("select 'a' from sale", 7)).containsExactly(7);
	}

	/** Returns each fetch size that the driver is given. */
	private List<Integer> fetchSizes(String sql, int chosen) {
		List<Integer> sizes = new ArrayList<>();
		DataSource watched = (DataSource) watching(DataSource.class, POOL, sizes);
		this.queries.vector(JdbcClient.create(watched).sql(sql).withFetchSize(chosen), String.class);
		return sizes;
	}

	private static Object watching(Class<?> type, Object target, List<Integer> sizes) {
		return Proxy.newProxyInstance(PmrQueriesTest.class.getClassLoader(), new Class<?>[] { type },
				(proxy, method, arguments) -> {
					if (method.getName().equals("equals")) {
						return System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
					}
					if (method.getName().equals("setFetchSize")) {
						sizes.add((Integer) arguments[0]);
					}
					Object result = method.invoke(target, arguments);
					return (result instanceof Wrapper) ? watching(method.getReturnType(), result, sizes) : result;
				});
	}

	@Test
	void withoutATransactionAReadOnlyOneIsOpenedOnTheStatementsDataSource() throws SQLException {
		PmrQueries elsewhere = new PmrQueries(new DriverManagerDataSource("jdbc:h2:mem:other"));
		assertThat(transactionOf(this.queries)).isEqualTo("manual, read-only");
		assertThat(transactionOf(elsewhere)).isEqualTo("manual, read-only");
		TransactionTemplate supports = new TransactionTemplate(new JdbcTransactionManager(POOL));
		supports.setPropagationBehavior(TransactionDefinition.PROPAGATION_SUPPORTS);
		assertThat(supports.<String>execute((_) -> transactionOf(this.queries))).isEqualTo("manual, read-only");
		try (var connection = DataSourceUtils.getConnection(POOL)) {
			assertThat(connection.getAutoCommit()).isTrue();
		}
	}

	private String transactionOf(PmrQueries reader) {
		return reader
			.vector(this.jdbc.sql("select 1"), String.class,
					(row, _) -> (row.getStatement().getConnection().getAutoCommit() ? "auto" : "manual")
							+ (TransactionSynchronizationManager.isCurrentTransactionReadOnly() ? ", read-only" : ""))
			.getFirst();
	}

	@Test
	void theCurrentTransactionIsJoinedAndNotEnded() {
		String count = "select count(*) from sale";
		new TransactionTemplate(new JdbcTransactionManager(POOL)).executeWithoutResult((transaction) -> {
			this.jdbc.sql("delete from sale where id > 10").update();
			assertThat(this.queries.vector(this.jdbc.sql(count), Long.class)).containsExactly(10L);
			assertThat(this.queries.vector(() -> this.jdbc.sql(count).query(Long.class).stream(), Long.class))
				.containsExactly(10L);
			transaction.setRollbackOnly();
		});
		assertThat(this.queries.vector(this.jdbc.sql(count), Long.class)).containsExactly(3000L);
	}

	@Test
	void itIsABeanWhereThereIsOneDataSource() throws ClassNotFoundException {
		ApplicationContextRunner none = new ApplicationContextRunner().withConfiguration(
				AutoConfigurations.of(Class.forName("dev.requestarena.autoconfigure.PmrQueriesAutoConfiguration")));
		ApplicationContextRunner one = none.withBean("one", DataSource.class, DriverManagerDataSource::new);
		none.run((context) -> assertThat(context).doesNotHaveBean(PmrQueries.class));
		one.run((context) -> assertThat(context.getBean(PmrQueries.class)).isNotNull());
		one.withBean("two", DataSource.class, DriverManagerDataSource::new)
			.run((context) -> assertThat(context).doesNotHaveBean(PmrQueries.class));
		one.withBean(PmrQueries.class, () -> this.queries)
			.run((context) -> assertThat(context).getBean(PmrQueries.class).isSameAs(this.queries));
	}

	enum State {

		OPEN, PAID

	}

	record Sale(long id, String customerName, BigDecimal total, LocalDate soldOn, State state, Optional<Integer> rating,
			UUID token) {
	}

	record Rated(int rating) {
	}

	static class Identified {

		long id;

	}

	static class SaleBean extends Identified {

		private String customerName;

		private Integer rating;

		private State state;

		public void setCustomerName(String customerName) {
			this.customerName = "set" + customerName;
		}

		@Override
		public String toString() {
			return this.id + "," + this.customerName + "," + this.rating + "," + this.state;
		}

	}

	static class HalfBuilt {

		private final BigDecimal total;

		private int id;

		HalfBuilt(BigDecimal total) {
			this.total = total;
		}

		@Override
		public String toString() {
			return this.id + "," + this.total;
		}

	}

}
