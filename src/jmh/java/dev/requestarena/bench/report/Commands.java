package dev.requestarena.bench.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Runs the programs that the benchmarks need beside the JVM. */
final class Commands {

	static final Path WORK = Path.of("target", "bench");

	/** The one that runs this, whatever is on the path. */
	static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

	private Commands() {
	}

	static String output(String... command) {
		try {
			Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
			String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
			if (process.waitFor() != 0) {
				throw new IllegalStateException(String.join(" ", command) + " failed:\n" + output);
			}
			return output;
		}
		catch (IOException ex) {
			throw new UncheckedIOException("The benchmarks need " + command[0] + " on the PATH", ex);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IllegalStateException(ex);
		}
	}

}
