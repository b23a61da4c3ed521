package com.example.manual;

import java.math.BigDecimal;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.container.PmrVector;
import dev.requestarena.jdbc.PmrQueries;
import dev.requestarena.web.RequestArena;

@RestController
@RequestArena(limit = "256MB")
class ExportController {

	private final PmrQueries queries;

	private final JdbcClient jdbc;

	private final Customers customers;

	ExportController(PmrQueries queries, JdbcClient jdbc, Customers customers) {
		this.queries = queries;
		this.jdbc = jdbc;
		this.customers = customers;
	}

	@GetMapping("/sales")
	PmrVector<Sale> sales(@RequestParam BigDecimal over) {
		return this.queries.vector(this.jdbc.sql("select * from sale where total > ?").param(over), Sale.class);
	}

	@GetMapping("/customers")
	PmrVector<Customer> customers() {
		return this.queries.vector(this.customers::streamAllByOrderByName, Customer.class);
	}

}
