package com.example.manual;

import java.math.BigDecimal;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

import dev.requestarena.container.PmrVector;

@RestController
class PricingController {

	private final RestClient pricing;

	PricingController(RestClient.Builder builder, @Value("${pricing.url}") String url) {
		this.pricing = builder.baseUrl(url).build();
	}

	@PostMapping("/quotes")
	BigDecimal quote(@RequestBody PmrVector<Sale> sales) {
		PmrVector<Sale> priced = this.pricing.post()
			.uri("/prices")
			.body(sales)
			.retrieve()
			.body(new ParameterizedTypeReference<PmrVector<Sale>>() {
			});
		return priced.stream().map(Sale::total).reduce(BigDecimal.ZERO, BigDecimal::add);
	}

}
