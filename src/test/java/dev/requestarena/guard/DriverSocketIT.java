package dev.requestarena.guard;

import java.sql.SQLException;
import java.util.UUID;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.requestarena.support.Database;
import dev.requestarena.support.RunningApplication;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.simple.JdbcClient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

/**
 * The checkpoint at PostgreSQL's socket, in a pool that the application has started
 * itself.
 */
class DriverSocketIT {

	@Test
	void aQueryIsBrokenOffAndAnUpdateNever() throws SQLException {
		Database database = Database.find().filter(Database::isPostgres).orElseGet(() -> abort(Database.MISSING));
		database.fill();
		try (RunningApplication app = new RunningApplication(OwnPool.class,
				"spring.datasource.url=" + database.tlsUrl(), "arena.heap.guard.enabled=true")
			.start()) {

			JdbcClient client = app.bean(JdbcClient.class);
			client.sql("select 1").query().singleValue();
			assertThat(OwnSockets.USES).startsWith("mine, for PGStream").endsWith("mine, for CheckedSocketFactory");
			String id = UUID.randomUUID().toString();
			app.given()
				.param("sql", "insert into audit select '" + id + "', 'slow' from pg_sleep(0.5) returning id")
				.post("/slow")
				.then()
				.statusCode(200);
			assertThat(database.count("audit where id = '" + id + "'")).isOne();
			app.given().param("sql", "select pg_sleep(5)").post("/slow").then().statusCode(413);
			assertThat(client.sql("select 2").query(Integer.class).single()).isEqualTo(2);
		}
	}

	@Import(GuardedApplication.class)
	static class OwnPool {

		@Bean
		HikariDataSource pool(@Value("${spring.datasource.url}") String url) {
			HikariConfig config = new HikariConfig();
			config.setJdbcUrl(url);
			config.setMaximumPoolSize(1);
			config.addDataSourceProperty("socketFactory", OwnSockets.class.getName());
			config.addDataSourceProperty("socketFactoryArg", "mine");
			return new HikariDataSource(config);
		}

	}

}
