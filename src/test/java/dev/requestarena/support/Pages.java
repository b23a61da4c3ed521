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
		String source = Files.readString(Path.of("src/test/java", test.getName().replace('.', '/') + ".java"));
		assertThat(Pattern.compile("(?s)```java(.*?)```").matcher(Files.readString(Path.of(page))).results())
			.isNotEmpty()
			.allSatisfy((example) -> assertThat(source).containsIgnoringWhitespaces(example.group(1)));
	}

}
