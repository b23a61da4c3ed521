package dev.requestarena.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import static org.assertj.core.api.Assertions.assertThat;

/** The library jars of the releases, from the folder that a system property names. */
final class ReleasedJars {

	static final String PROPERTY = "released.jars";

	static final String ABSENT = ".ci/run builds the released jars";

	private ReleasedJars() {
	}

	static List<Path> all() throws IOException {
		Path folder = Path.of(System.getProperty(PROPERTY));
		try (Stream<Path> files = Files.list(folder)) {
			List<Path> jars = files.filter((file) -> file.toString().endsWith(".jar")).sorted().toList();
			assertThat(jars).as("the jars in %s", folder).isNotEmpty();
			return jars;
		}
	}

}
