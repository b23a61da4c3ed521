package com.example.orders;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;

import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;

/** An ordinary JSON application, which {@code OverloadIT} runs with little memory. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@RestController
public class OrdersApplication {

	public static void main(String[] args) {
		SpringApplication.run(OrdersApplication.class, args);
	}

	@PostMapping("/list")
	int list(@RequestBody List<Order> orders) {
		return orders.size();
	}

	@PostMapping("/vector")
	int vector(@RequestBody PmrVector<Order> orders) {
		return orders.size();
	}

	@PostMapping("/valid")
	PmrVector<Order> valid(@RequestBody PmrVector<@Valid Order> orders) {
		return orders;
	}

	@PostMapping("/tree")
	int tree(@RequestBody JsonNode tree) {
		return tree.size();
	}

	@PostMapping("/document")
	PmrJson document(@RequestBody PmrJson json) {
		return json;
	}

	record Order(long id, @NotBlank String customer, String product, int quantity, BigDecimal price, LocalDate day) {
	}

}
