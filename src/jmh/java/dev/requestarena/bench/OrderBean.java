package dev.requestarena.bench;

import java.math.BigDecimal;
import java.time.LocalDate;

import org.jspecify.annotations.Nullable;

/** {@link JsonRaces.Order} as a JavaBean. */
public class OrderBean {

	private long id;

	private @Nullable String customer;

	private @Nullable String product;

	private int quantity;

	private @Nullable BigDecimal price;

	private @Nullable LocalDate day;

	public long getId() {
		return this.id;
	}

	public void setId(long id) {
		this.id = id;
	}

	public @Nullable String getCustomer() {
		return this.customer;
	}

	public void setCustomer(@Nullable String customer) {
		this.customer = customer;
	}

	public @Nullable String getProduct() {
		return this.product;
	}

	public void setProduct(@Nullable String product) {
		this.product = product;
	}

	public int getQuantity() {
		return this.quantity;
	}

	public void setQuantity(int quantity) {
		this.quantity = quantity;
	}

	public @Nullable BigDecimal getPrice() {
		return this.price;
	}

	public void setPrice(@Nullable BigDecimal price) {
		this.price = price;
	}

	public @Nullable LocalDate getDay() {
		return this.day;
	}

	public void setDay(@Nullable LocalDate day) {
		this.day = day;
	}

}
