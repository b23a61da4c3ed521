package dev.requestarena.deploy;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Builds and runs another application that depends on the plain jar. The jar is installed
 * in a repository of the test's own, so that no earlier install can stand in for it.
 */
class LibraryIT {

	private static final String VERSION = System.getProperty("project.version");

	private static final Path JAVA_HOME = Path.of(System.getProperty("java.home"));

	@TempDir
	static Path repository;

	@BeforeAll
	static void install() throws IOException {
		Path folder = Files.createDirectories(repository.resolve("dev/requestarena/request-arena/" + VERSION));
		Files.copy(jar(""), folder.resolve(jar("").getFileName()));
		Files.copy(Path.of("pom.xml"), folder.resolve("request-arena-" + VERSION + ".pom"));
	}

	@Test
	void thePlainJarHasTheLibraryAndItsMetadataAndNothingOfTheService() throws IOException {
		assertThat(entries(jar(""))).contains("dev/requestarena/memory/MemoryResource.class")
			.noneMatch((name) -> name.matches("(dev/requestarena/service|static|application|BOOT-INF).*"));
		try (ZipFile zip = new ZipFile(jar("").toFile())) {
			assertThat(zip.getInputStream(zip.getEntry("META-INF/spring-configuration-metadata.json")))
				.asString(StandardCharsets.UTF_8)
				.contains("\"arena.request.limit\"", "\"arena.total-limit\"", "\"arena.admission.max-wait\"",
						"\"description\"")
				.doesNotContain("dev.requestarena.service");
		}
	}

	@Test
	void theSourcesAndJavadocJarsCoverTheLibraryAlone() throws IOException {
		assumeTrue(System.getProperty("quick") == null, "-Dquick does not build these jars");
		assertThat(entries(jar("-sources"))).contains("dev/requestarena/memory/MemoryResource.java")
			.noneMatch((name) -> name.contains("/service/"));
		assertThat(entries(jar("-javadoc"))).anyMatch((name) -> name.endsWith("memory/MemoryResource.html"))
			.noneMatch((name) -> name.contains("/service/"));
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void oneDependencyGivesAnApplicationArenas(boolean actuator, @TempDir Path project) throws Exception {
		Path application = build(project, actuator);
		assertThat(entries(application)).noneMatch((name) -> name.matches(".*/(springdoc|swagger|prometheus).*"));
		assertThat(entries(application).stream().anyMatch((name) -> name.contains("actuator"))).isEqualTo(actuator);
		Path log = project.resolve("application.log");
		Process process = new ProcessBuilder(JAVA_HOME.resolve("bin/java").toString(),
				"--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1", "-jar", application.toString(),
				"--server.address=127.0.0.1", "--server.port=0", "--management.endpoints.web.exposure.include=arena")
			.redirectErrorStream(true)
			.redirectOutput(log.toFile())
			.start();
		try {
			int port = awaitPort(process, log);
			Supplier<RequestSpecification> http = () -> RestAssured.given().baseUri("http://127.0.0.1").port(port);
			var reply = http.get().get("/take?bytes=1000");
			assertThat(reply.asString()).isEqualTo("1000 bytes from the default resource");
			assertThat(reply.header("Arena-Used-Bytes")).as("a setting of the service").isNull();
			assertThat(http.get()
				.get("/take?bytes=100000000")
				.then()
				.statusCode(413)
				.extract()
				.jsonPath()
				.getLong("limitBytes")).isEqualTo(64 << 20);
			http.get().get("/actuator/arena").then().statusCode(actuator ? 200 : 404);
			http.get().post("/v1/tables/aggregate").then().statusCode(404);
			http.get().get("/").then().statusCode(404);
		}
		finally {
			process.destroyForcibly().waitFor();
		}
	}

	private static Path build(Path project, boolean actuator) throws Exception {
		// The user's local repository serves as a remote one, which saves the downloads.
		String cache = Path.of(System.getProperty("maven.repo.local")).toUri().toString();
		Files.writeString(project.resolve("pom.xml"),
				Files.readString(Path.of("src/test/resources/consumer/pom.xml"))
					.replace("@cache@", cache)
					.replace("@version@", VERSION));
		String source = "java/com/example/consumer/ConsumerApplication.java";
		Files.createDirectories(project.resolve("src/main/" + source).getParent());
		Files.copy(Path.of("src/test", source), project.resolve("src/main/" + source));
		Path log = project.resolve("build.log");
		ProcessBuilder maven = new ProcessBuilder(
				Path.of(System.getProperty("maven.home"), "bin", (File.separatorChar == '/') ? "mvn" : "mvn.cmd")
					.toString(),
				"-B", "-ntp", "-q", "-Dmaven.repo.local=" + repository, "-Dactuator=" + actuator, "-Dmaven.test.skip",
				"package")
			.directory(project.toFile())
			.redirectErrorStream(true)
			.redirectOutput(log.toFile());
		maven.environment().putAll(Map.of("JAVA_HOME", JAVA_HOME.toString()));
		Process process = maven.start();
		try {
			assertThat(process.waitFor(5, TimeUnit.MINUTES) && process.exitValue() == 0).as("%s", Files.readString(log))
				.isTrue();
		}
		finally {
			process.destroyForcibly();
		}
		return project.resolve("target/consumer-1.jar");
	}

	static int awaitPort(Process process, Path log) throws IOException {
		await().atMost(Duration.ofMinutes(2))
			.until(() -> !process.isAlive() || Files.readString(log).contains(": Started "));
		Matcher port = Pattern.compile("started on port (\\d+)").matcher(Files.readString(log));
		assertThat(port.find()).as("%s", Files.readString(log)).isTrue();
		return Integer.parseInt(port.group(1));
	}

	private static Path jar(String classifier) {
		return Path.of("target", "request-arena-" + VERSION + classifier + ".jar");
	}

	private static List<String> entries(Path jar) throws IOException {
		try (ZipFile zip = new ZipFile(jar.toFile())) {
			return zip.stream().map(ZipEntry::getName).toList();
		}
	}

}
