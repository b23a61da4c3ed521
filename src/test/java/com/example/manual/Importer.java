package com.example.manual;

import java.util.List;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class Importer {

	private final JdbcClient jdbc;

	Importer(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	@Async
	@Transactional
	void store(List<Sale> sales) {
		for (Sale sale : sales) {
			this.jdbc.sql("insert into sale values (:id, :item, :total)").paramSource(sale).update();
		}
	}

}
