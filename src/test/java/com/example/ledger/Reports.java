package com.example.ledger;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.guard.HeapGuard;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Handlers that export, compute, or ask another service. */
@RestController
class Reports {

	private final JdbcClient database;

	private final RestClient bank;

	Reports(JdbcClient database, RestClient.Builder client, @Value("${ledger.bank-url}") String bankUrl) {
		this.database = database;
		this.bank = client.baseUrl(bankUrl).build();
	}

	/** Makes kilobytes of garbage for each row, and keeps none. */
	@GetMapping("/export")
	@Transactional(readOnly = true)
	void export(@RequestParam int rows, HttpServletResponse response) throws IOException {
		response.setContentType("text/csv");
		PrintWriter out = response.getWriter();
		this.database.sql("select id, account, amount, note from entry where id <= ? order by id")
			.param(rows)
			.withFetchSize(500)
			.query((row) -> {
				StringBuilder line = new StringBuilder(2048);
				for (int column = 1; column <= 4; column++) {
					line.append(row.getString(column)).append((column < 4) ? ',' : '\n');
				}
				out.write(line.toString());
			});
	}

	@GetMapping("/logged/export")
	void loggedExport(@RequestParam int rows, HttpServletResponse response) throws IOException {
		response.setContentType("text/csv");
		byte[] line = ("x".repeat(249) + "\n").getBytes(StandardCharsets.US_ASCII);
		for (int row = 0; row < rows; row++) {
			response.getOutputStream().write(line);
		}
	}

	@GetMapping("/forecast")
	int forecast(@RequestParam int rows) {
		List<double[]> scenarios = new ArrayList<>();
		for (int row = 0; row < rows; row++) {
			HeapGuard.check();
			scenarios.add(new double[52]);
		}
		return scenarios.size();
	}

	@GetMapping("/statement")
	int statement() {
		return this.bank.get().retrieve().body(List.class).size();
	}

}
