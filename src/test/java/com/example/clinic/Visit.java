package com.example.clinic;

import java.math.BigDecimal;

import jakarta.validation.constraints.PositiveOrZero;
import lombok.NonNull;
import lombok.Value;

@Value
public class Visit {

	@NonNull
	String reason;

	@PositiveOrZero
	BigDecimal fee;

}
