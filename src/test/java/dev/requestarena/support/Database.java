package dev.requestarena.support;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;

/**
 * The PostgreSQL or MariaDB that {@code .ci/databases.sh} started, with the tables of the
 * ledger application.
 *
 * @param url its JDBC URL, which names the user
 */
public record Database(String url) {

	public static final String MISSING = "there is no database: start one with .ci/databases.sh, "
			+ "which sets TEST_DATABASE_URL, or give -Ddatabase.url";

	public static final int ENTRIES = 1_000_000;

	public static Optional<Database> find() {
		String url = System.getProperty("database.url", System.getenv("TEST_DATABASE_URL"));
		if (url == null && Boolean.parseBoolean(System.getenv("REQUIRE_DATABASE"))) {
			throw new IllegalStateException("REQUIRE_DATABASE is set, but " + MISSING);
		}
		return Optional.ofNullable(url).map(Database::new);
	}

	public boolean isPostgres() {
		return this.url.startsWith("jdbc:postgresql:");
	}

	public String plainUrl() {
		return with(isPostgres() ? "sslmode=disable" : "sslMode=disable");
	}

	/** A URL that connects over TLS or not at all. */
	public String tlsUrl() {
		return with(isPostgres() ? "sslmode=require" : "sslMode=trust");
	}

	private String with(String parameter) {
		return this.url + (this.url.contains("?") ? "&" : "?") + parameter;
	}

	/** Makes and fills the tables, unless an earlier run has. */
	public void fill() throws SQLException {
		try (Connection connection = DriverManager.getConnection(plainUrl());
				Statement statement = connection.createStatement()) {
			statement.execute("create table if not exists audit (id varchar(36) primary key, reason varchar(36))");
			statement.execute("create table if not exists entry "
					+ "(id bigint primary key, account varchar(20), amount bigint, note varchar(60))");
			if (count("entry where id = 1") == 0) {
				statement.execute(
						"insert into entry select seq, concat('account-', seq % 1000), seq % 97, lpad(concat(seq), 60, 'x') from "
								+ (isPostgres() ? "generate_series(1, " + ENTRIES + ") seq" : "seq_1_to_" + ENTRIES));
				statement.execute(isPostgres() ? "vacuum analyze entry" : "analyze table entry");
			}
		}
	}

	/**
	 * The entry with this id as {@link #fill()} makes it, with commas between columns.
	 */
	public static String entry(int id) {
		String digits = Integer.toString(id);
		return digits + ",account-" + (id % 1000) + "," + (id % 97) + "," + "x".repeat(60 - digits.length()) + digits;
	}

	/** Counts committed rows, such as {@code entry where id < 5}. */
	public int count(String rows) throws SQLException {
		try (Connection connection = DriverManager.getConnection(plainUrl());
				Statement statement = connection.createStatement();
				ResultSet result = statement.executeQuery("select count(*) from " + rows)) {
			result.next();
			return result.getInt(1);
		}
	}

}
