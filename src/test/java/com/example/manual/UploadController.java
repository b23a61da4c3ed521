package com.example.manual;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

import dev.requestarena.container.PmrCollectors;
import dev.requestarena.container.PmrHashMap;
import dev.requestarena.web.RequestArena;

@RestController
class UploadController {

	@PostMapping("/visits")
	@RequestArena(limit = "128MB", reserve = "64KB", reservePerBodyByte = "3")
	PmrHashMap<String, Long> countVisits(@RequestParam MultipartFile log) throws IOException {
		try (var reader = new BufferedReader(new InputStreamReader(log.getInputStream(), StandardCharsets.UTF_8))) {
			return reader.lines()
				.collect(PmrCollectors.toMap(String.class, Long.class, String::strip, (_) -> 1L, Long::sum));
		}
	}

}
