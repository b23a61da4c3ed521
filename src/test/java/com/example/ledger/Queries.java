package com.example.ledger;

import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;

import javax.sql.DataSource;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Handlers that load a whole result, and reply with its size. */
@RestController
class Queries {

	private final JdbcClient primary;

	private final JdbcClient replica;

	private final EntityManager entities;

	Queries(JdbcClient primary, @Qualifier("replica") DataSource replica, EntityManager entities) {
		this.primary = primary;
		this.replica = JdbcClient.create(replica);
		this.entities = entities;
	}

	@GetMapping("/entries/{id}")
	String one(@PathVariable long id) {
		Entry entry = this.entities.find(Entry.class, id);
		return entry.id + "," + entry.account + "," + entry.amount + "," + entry.note;
	}

	@GetMapping("/entries")
	int all(@RequestParam int rows) {
		return load(this.primary, rows).size();
	}

	@GetMapping("/replica/entries")
	int allFromReplica(@RequestParam int rows) {
		return load(this.replica, rows).size();
	}

	@GetMapping("/later/entries")
	Callable<Integer> allLater(@RequestParam int rows) {
		return () -> load(this.primary, rows).size();
	}

	@PostMapping("/audits")
	@Transactional
	int audit(@RequestParam int rows, @RequestParam String reason) {
		Audit audit = new Audit();
		audit.id = UUID.randomUUID().toString();
		audit.reason = reason;
		this.entities.persist(audit);
		this.entities.flush();
		return this.entities.createQuery("from Entry where id <= :rows", Entry.class)
			.setParameter("rows", rows)
			.getResultList()
			.size();
	}

	private static List<Row> load(JdbcClient client, int rows) {
		return client.sql("select id, account, amount, note from entry where id <= ?")
			.param(rows)
			.query((row, _) -> new Row(row.getLong(1), row.getString(2), row.getLong(3), row.getString(4)))
			.list();
	}

	record Row(long id, String account, long amount, String note) {
	}

	@Entity(name = "Entry")
	@Table(name = "entry")
	static class Entry {

		@Id
		long id;

		String account;

		long amount;

		String note;

	}

	@Entity(name = "Audit")
	@Table(name = "audit")
	static class Audit {

		@Id
		String id;

		String reason;

	}

}
