package com.example.clinic;

import java.util.UUID;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;

/** The parent that an {@code allOf} becomes. */
public class NamedDto {

	private final UUID trace = UUID.randomUUID();

	private Long id;

	private String name;

	@JsonIgnore
	public UUID getTrace() {
		return this.trace;
	}

	@JsonProperty("id")
	public Long getId() {
		return this.id;
	}

	public void setId(Long id) {
		this.id = id;
	}

	@NotNull
	@Size(min = 1, max = 30)
	@JsonProperty("name")
	public String getName() {
		return this.name;
	}

	public void setName(String name) {
		this.name = name;
	}

}
