package com.example.manual;

import java.util.ArrayList;
import java.util.List;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.guard.HeapGuard;
import dev.requestarena.web.RequestArena;

@RestController
class ReportController {

	@GetMapping("/report")
	@RequestArena(heap = "40MB")
	List<String> report(@RequestParam int pages) {
		List<String> report = new ArrayList<>();
		for (int page = 1; page <= pages; page++) {
			HeapGuard.check();
			report.add("Page " + page);
		}
		return report;
	}

}
