package dev.requestarena.bench.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import tools.jackson.databind.json.JsonMapper;

/** The latest findings of each suite at one effort, in a file each. */
final class Archive {

	final Path folder;

	Archive(Effort effort) throws IOException {
		this.folder = Files.createDirectories(Commands.WORK.resolve("results").resolve(effort.name()));
	}

	void keep(String suite, Findings findings) {
		JsonMapper.shared().writerWithDefaultPrettyPrinter().writeValue(file(suite), findings);
	}

	/** Returns the findings of those suites that have any, in the same order. */
	Map<String, Findings> latest(List<String> suites) {
		Map<String, Findings> latest = new LinkedHashMap<>();
		for (String suite : suites) {
			if (Files.exists(file(suite))) {
				latest.put(suite, JsonMapper.shared().readValue(file(suite), Findings.class));
			}
		}
		return latest;
	}

	private Path file(String suite) {
		return this.folder.resolve(suite + ".json");
	}

}
