package dev.requestarena;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class PageLinksTest {

	private static final Pattern LINK = Pattern.compile("]\\(([\\w-]+\\.md)?(?:#([\\w-]+))?\\)");

	@ParameterizedTest
	@ValueSource(strings = { "library.md", "bodies.md", "queries.md", "arenas.md", "from-cpp.md" })
	void everyLinkOfTheManualLeadsToAPageAndAHeading(String name) throws IOException {
		List<MatchResult> links = LINK.matcher(Files.readString(Path.of("docs", name))).results().toList();
		assertThat(links).isNotEmpty().allSatisfy((link) -> {
			List<String> anchors = anchors(Path.of("docs", (link.group(1) != null) ? link.group(1) : name));
			if (link.group(2) != null) {
				assertThat(anchors).as(link.group()).contains(link.group(2));
			}
		});
	}

	private static List<String> anchors(Path page) throws IOException {
		return Files.readAllLines(page)
			.stream()
			.filter((line) -> line.startsWith("#"))
			.map((heading) -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
			.toList();
	}

}
