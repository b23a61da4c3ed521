package dev.requestarena.jdbc;

import java.util.IntSummaryStatistics;
import java.util.function.Consumer;
import java.util.stream.LongStream;

import com.example.shop.Entries;
import com.example.shop.Entry;
import com.example.shop.Exports;
import com.example.shop.Exports.Line;
import com.zaxxer.hikari.HikariDataSource;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.hibernate.Session;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Streams of a Spring Data repository, through the heap guard's stand-ins. */
class StreamedEntitiesTest {

	private static final int ROWS = 2000;

	@RegisterExtension
	static RunningApplication app = new RunningApplication(Exports.class, "spring.datasource.url=jdbc:h2:mem:entities",
			"arena.heap.guard.enabled=true", "springdoc.api-docs.enabled=false");

	private final PmrQueries queries = app.bean(PmrQueries.class);

	private final EntityManager entities = app.bean(EntityManager.class);

	private final JdbcClient jdbc = app.bean(JdbcClient.class);

	private final IntSummaryStatistics managed = new IntSummaryStatistics();

	@BeforeAll
	static void fill() {
		app.bean(JdbcClient.class)
			.sql("insert into entry (id, account, amount, note) select x, 'a', 1, 'n' from system_range(1, " + ROWS
					+ ")")
			.update();
	}

	@AfterEach
	void noConnectionIsOut() {
		assertThat(connectionsOut()).isZero();
	}

	@Test
	void everyWayToReadGivesTheSameReply() {
		String lines = app.given().get("/lines").asString();
		assertThat(lines).endsWith("{\"id\":2000,\"account\":\"a\",\"amount\":1,\"note\":\"n\"}]");
		for (String path : new String[] { "/beans", "/entries" }) {
			assertThat(app.given().get(path).jsonPath().getList("$"))
				.isEqualTo(app.given().get("/lines").jsonPath().getList("$"));
		}
	}

	@Test
	void thePersistenceContextDoesNotGrow() {
		try (PmrVector<Line> lines = read((_) -> {
		})) {
			assertThat(lines).map(Line::id).isEqualTo(LongStream.rangeClosed(1, ROWS).boxed().toList());
		}
		assertThat(this.managed.getMax()).isBetween(1, 300);
	}

	@Test
	void aSessionThatIsOpenForTheViewKeepsItsEntitiesButNotItsConnection() {
		EntityManagerFactory factory = app.bean(EntityManagerFactory.class);
		try (EntityManager view = factory.createEntityManager()) {
			TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(view));
			Entry earlier = view.find(Entry.class, 700L);
			read((_) -> assertThat(this.entities.contains(earlier)).isTrue()).close();
			assertThat(connectionsOut()).isZero();
			assertThat(this.managed.getMax()).isBetween(2, 300);
			assertThat(view.contains(earlier)).isTrue();
			assertThat(view.find(Entry.class, 701L).getAccount()).isEqualTo("a");
		}
		finally {
			TransactionSynchronizationManager.unbindResource(factory);
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void aJoinedTransactionLosesNoChangeAndIsNotCommitted(boolean withEarlierEntity) {
		String sum = "select sum(amount) from entry";
		app.bean(TransactionTemplate.class).executeWithoutResult((transaction) -> {
			Entry earlier = withEarlierEntity ? this.entities.find(Entry.class, 700L) : new Entry();
			read((entry) -> entry.setAmount(3)).close();
			earlier.setAmount(4);
			this.entities.flush();
			try (PmrVector<Long> total = this.queries.vector(this.jdbc.sql(sum), Long.class)) {
				assertThat(total).containsExactly(3L * ROWS + (withEarlierEntity ? 1 : 0));
			}
			transaction.setRollbackOnly();
		});
		assertThat(this.managed.getMax()).isLessThan(300);
		assertThat(this.jdbc.sql(sum).query(Long.class).single()).isEqualTo(ROWS);
	}

	@Test
	void aTransactionalCallWithinTheStreamJoinsItsTransaction() {
		read((entry) -> assertThat(app.bean(Entries.class).findById(entry.getId())).containsSame(entry)).close();
	}

	@Test
	void aFailureInTheStreamEndsItsTransaction() {
		assertThatIllegalStateException().isThrownBy(() -> read((_) -> {
			throw new IllegalStateException("as asked");
		})).withMessage("as asked");
		assertThat(TransactionSynchronizationManager.getResourceMap()).isEmpty();
	}

	private PmrVector<Line> read(Consumer<Entry> action) {
		return this.queries.vector(() -> app.bean(Entries.class).streamAllByOrderById().map((entry) -> {
			this.managed.accept(this.entities.unwrap(Session.class).getStatistics().getEntityCount());
			action.accept(entry);
			return new Line(entry.getId(), entry.getAccount(), entry.getAmount(), entry.getNote());
		}), Line.class);
	}

	private static int connectionsOut() {
		return app.bean(HikariDataSource.class).getHikariPoolMXBean().getActiveConnections();
	}

}
