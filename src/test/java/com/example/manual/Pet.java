package com.example.manual;

import jakarta.validation.constraints.NotBlank;

class Pet {

	@NotBlank
	private String name;

	public String getName() {
		return this.name;
	}

	public void setName(String name) {
		this.name = name;
	}

}
