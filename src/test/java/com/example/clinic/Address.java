package com.example.clinic;

import jakarta.validation.constraints.NotBlank;
import lombok.Data;

@Data
public class Address {

	private String street;

	@NotBlank
	private String city;

}
