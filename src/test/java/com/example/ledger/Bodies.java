package com.example.ledger;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Handlers that bind a whole body, and reply with its size. */
@RestController
class Bodies {

	/** How long an upload is held, so that those sent together overlap. */
	private static final Duration STORE_TIME = Duration.ofMillis(300);

	/** Reads the file once to scan it and again to store it. Each read is a copy. */
	@PostMapping("/receipts")
	int upload(@RequestParam MultipartFile file) throws IOException, InterruptedException {
		byte[] scanned = file.getBytes();
		byte[] stored = file.getBytes();
		Thread.sleep(STORE_TIME);
		return Arrays.equals(scanned, stored) ? stored.length : -1;
	}

	@PostMapping("/logged/receipts")
	int loggedUpload(@RequestBody byte[] file) throws InterruptedException {
		Thread.sleep(STORE_TIME);
		return file.length;
	}

	@PostMapping("/items")
	int item(@RequestBody Item item) {
		return item.name().length();
	}

	@PostMapping("/folders")
	int folders(@RequestBody List<Folder> folders) {
		return folders.size();
	}

	@PostMapping("/events")
	int events(@RequestBody List<Map<String, Object>> events) {
		return events.size();
	}

	@PutMapping("/settings")
	int settings(HttpServletRequest request) {
		return request.getParameterMap().size();
	}

	@PostMapping("/invoices")
	int invoice(@Valid @RequestBody Invoice invoice) {
		return invoice.items().size();
	}

	record Item(@NotBlank String name) {
	}

	record Invoice(List<@Valid Item> items) {
	}

	public static class Folder {

		public List<String> names = new ArrayList<>(100);

	}

}
