package com.example.manual;

import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.container.PmrVector;
import dev.requestarena.web.RequestArena;

@RestController
class ImportController {

	private final Importer importer;

	ImportController(Importer importer) {
		this.importer = importer;
	}

	@PostMapping("/imports")
	@RequestArena(shared = true)
	@ResponseStatus(HttpStatus.ACCEPTED)
	void accept(@RequestBody PmrVector<Sale> sales) {
		this.importer.store(sales);
	}

}
