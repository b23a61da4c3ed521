package com.example.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.container.PmrVector;
import dev.requestarena.jdbc.PmrQueries;
import dev.requestarena.web.RequestArena;

/** An application that replies with a whole table, in each of the ways to read one. */
@EnableAutoConfiguration
@RestController
public class Exports {

	private final PmrQueries queries;

	private final JdbcClient jdbc;

	private final Entries entries;

	Exports(PmrQueries queries, JdbcClient jdbc, Entries entries) {
		this.queries = queries;
		this.jdbc = jdbc;
		this.entries = entries;
	}

	public static void main(String[] args) {
		SpringApplication.run(Exports.class, args);
	}

	public record Line(long id, String account, long amount, String note) {
	}

	@GetMapping("/lines")
	@RequestArena(limit = "256MB")
	PmrVector<Line> lines() {
		return this.queries.vector(this.jdbc.sql("select * from entry order by id"), Line.class);
	}

	@GetMapping("/entries")
	@RequestArena(limit = "256MB")
	PmrVector<Entry> entries() {
		return this.queries.vector(this.entries::streamAllByOrderById, Entry.class);
	}

	@GetMapping("/beans")
	@RequestArena(limit = "256MB")
	PmrVector<Entry> beans() {
		return this.queries.vector(this.jdbc.sql("select * from entry order by id"), Entry.class);
	}

	@GetMapping("/too-many")
	@RequestArena(limit = "1MB")
	PmrVector<Line> tooMany() {
		return lines();
	}

}
