package dev.requestarena.guard.internal.jdbc;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class SqlTextTest {

	@ParameterizedTest
	@ValueSource(strings = { "select 1", " (SELECT 1) union (select 2);", "/* delete */ select 1 -- update",
			"-- a note\nselect e.update, last_update from e", "with a as (select 1) select * from a",
			"select * from t where kind = 'delete' and \"into\" = 'it''s; update'", "select * from t for update",
			"select * from t for no key update", "values (1)", "table t" })
	void theseOnlyRead(String sql) {
		assertThat(SqlText.onlyReads(sql)).isTrue();
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "commit", "insert into t values (1) returning id", "update t set a = 1",
			"with gone as (delete from t returning *) select * from gone", "select * into copy from t",
			"select 1; commit", "{call tidy()}", "/* select */ truncate t" })
	void theseMayNot(String sql) {
		assertThat(SqlText.onlyReads(sql)).isFalse();
	}

}
