package com.example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** A row of the table that {@code Database} fills: an entity, and a JavaBean. */
@Entity
public class Entry {

	@Id
	private long id;

	private String account;

	private long amount;

	private String note;

	public long getId() {
		return this.id;
	}

	public void setId(long id) {
		this.id = id;
	}

	public String getAccount() {
		return this.account;
	}

	public void setAccount(String account) {
		this.account = account;
	}

	public long getAmount() {
		return this.amount;
	}

	public void setAmount(long amount) {
		this.amount = amount;
	}

	public String getNote() {
		return this.note;
	}

	public void setNote(String note) {
		this.note = note;
	}

}
