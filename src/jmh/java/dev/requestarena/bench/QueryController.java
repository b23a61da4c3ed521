package dev.requestarena.bench;

import java.util.List;

import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An application that replies with a query's rows as JSON. */
@RestController
@EnableAutoConfiguration
public class QueryController {

	private final JdbcClient database;

	QueryController(JdbcClient database) {
		this.database = database;
	}

	@GetMapping("/entries")
	List<Entry> entries(@RequestParam int rows) {
		return this.database.sql("select id, account, amount, note from entry where id <= ? order by id")
			.param(rows)
			.query((row, _) -> new Entry(row.getLong(1), row.getString(2), row.getLong(3), row.getString(4)))
			.list();
	}

	record Entry(long id, String account, long amount, String note) {
	}

}
