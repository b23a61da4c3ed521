package dev.requestarena.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks on the documentation. */
public final class Pages {

	private Pages() {
	}

	/** Checks that a page has Java examples, and that each is in a test's source. */
	public static void assertExamplesAreIn(Class<?> test, String page) throws IOException {
		assertExamplesAreIn(Files.readString(Path.of("src/test/java", test.getName().replace('.', '/') + ".java")),
				page);
	}

	/** Does the same for a package's sources, where a nested class may stand for any. */
	public static void assertExamplesAreIn(Package examples, String page) throws IOException {
		StringBuilder sources = new StringBuilder();
		try (var files = Files.newDirectoryStream(Path.of("src/test/java", examples.getName().replace('.', '/')))) {
			for (Path file : files) {
				sources.append(Files.readString(file));
			}
		}
		assertExamplesAreIn(sources.toString().replace("abstract static class", "class"), page);
	}

	private static void assertExamplesAreIn(String source, String page) throws IOException {
		assertThat(Pattern.compile("(?s)```java(.*?)```").matcher(Files.readString(Path.of(page))).results())
			.isNotEmpty()
			.allSatisfy((example) -> assertThat(source).containsIgnoringWhitespaces(example.group(1)));
	}

}
