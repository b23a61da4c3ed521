package dev.requestarena.web;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * A body on disk leaves no file and no descriptor, and one with no room there still
 * arrives.
 */
class SpoolTest {

	private static final int MB = 1 << 20;

	private static final Path DESCRIPTORS = Path.of("/proc/self/fd");

	@TempDir
	Path folder;

	private RunningApplication start(String... more) {
		return FairHandlers
			.application(
					Stream
						.concat(Stream.of("arena.total-limit=32MB", "arena.heap.limit=30MB",
								"arena.spool.directory=" + this.folder, "logging.level.dev.requestarena=error"),
								Stream.of(more))
						.toArray(String[]::new))
			.start();
	}

	/** Lists this process's open spool files, where the system shows them. */
	static List<Path> descriptors() {
		if (!Files.isDirectory(DESCRIPTORS)) {
			return List.of();
		}
		try (Stream<Path> all = Files.list(DESCRIPTORS)) {
			return all.filter(SpoolTest::isSpooled).toList();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static boolean isSpooled(Path descriptor) {
		try {
			return Files.readSymbolicLink(descriptor).toString().contains("/arena-spool-");
		}
		catch (IOException ex) {
			// It has been closed since it was listed.
			return false;
		}
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aFileIsPrivateAndUnlinkedAndGoesWithItsClientOrTheServer(boolean hangUp) throws IOException {
		assumeTrue(Files.isDirectory(DESCRIPTORS));
		try (var app = start(); RawClient client = new RawClient(app.port())) {
			ArenaMonitor monitor = app.bean(ArenaMonitor.class);
			client.head("POST /bytes", "Content-Type: a/b", "Content-Length: " + 20 * MB).body(5 * MB);
			Scenarios.eventually(
					() -> assertThat(monitor.spool().memoryBytes() + monitor.spool().fileBytes()).isEqualTo(5 * MB));
			assertThat(monitor.spool().memoryBytes()).isLessThanOrEqualTo(32 * MB / 20);
			assertThat(this.folder).isEmptyDirectory();
			assertThat(descriptors()).hasSize(1);
			assertThat(Files.readSymbolicLink(descriptors().getFirst())).startsWithRaw(this.folder);
			assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(descriptors().getFirst())))
				.isEqualTo("rw-------");
			if (hangUp) {
				client.close();
				BodyHandlers.assertSettles(app);
			}
			else {
				app.close();
			}
			assertThat(descriptors()).isEmpty();
		}
	}

	@ParameterizedTest
	@CsvSource({ "arena.spool.limit=1GB, 0", "arena.spool.limit=3MB, 3", "arena.spool.limit=0, 3",
			"arena.spool.directory=/dev/null/none, 3" })
	void aBodyArrivesWholeWhateverRoomThereIs(String setting, long streamed) {
		try (var app = start(setting)) {
			assertBodiesArriveWhole(app, streamed);
		}
	}

	@Test
	void aDiskThatFillsUpIsLeftEmpty() throws Exception {
		// Its size is no whole number of pieces, so the last write is cut short.
		assumeTrue(succeeds("mount", "-t", "tmpfs", "-o", "size=1004k", "tmpfs", this.folder.toString()),
				"This user cannot mount a file system");
		try (var app = start()) {
			assertBodiesArriveWhole(app, 3);
			assertThat(Files.getFileStore(this.folder).getUsableSpace()).isEqualTo(1004 * 1024);
		}
		finally {
			assertThat(succeeds("umount", this.folder.toString())).isTrue();
		}
	}

	private static boolean succeeds(String... command) throws InterruptedException {
		try {
			return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start().waitFor() == 0;
		}
		catch (IOException ex) {
			return false;
		}
	}

	private void assertBodiesArriveWhole(RunningApplication app, long streamed) {
		byte[] body = FairAdmissionTest.noise(7 * MB + 11);
		for (boolean chunked : new boolean[] { true, false }) {
			assertThat(BodyHandlers.send(app, "/bytes", body, chunked, "a/b").join().body())
				.isEqualTo("" + FairHandlers.checksum(body));
		}
		assertThat(BodyHandlers.post(app, "/functional/n", "[" + ("{}," + " ".repeat(997)).repeat(5000) + "{}]").body())
			.isEqualTo("n5001");
		BodyHandlers.assertSettles(app);
		assertThat(app.bean(ArenaMonitor.class).spool().streamed()).isEqualTo(streamed);
		assertThat(this.folder).isEmptyDirectory();
		assertThat(descriptors()).isEmpty();
	}

	@Test
	void theCapIsEnforcedWhileABodyIsReceived() throws IOException {
		try (var app = start("arena.request.max-body-size=3MB"); RawClient client = new RawClient(app.port())) {
			client.head("POST /bytes", "Content-Type: a/b", "Transfer-Encoding: chunked")
				.text(Integer.toHexString(100 * MB) + "\r\n")
				.body(3 * MB + 1000);
			assertThat(client.reply().body()).contains("\"status\":413", "arena.request.max-body-size");
			BodyHandlers.assertSettles(app);
		}
	}

}
