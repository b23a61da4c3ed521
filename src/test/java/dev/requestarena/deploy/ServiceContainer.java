package dev.requestarena.deploy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import com.github.dockerjava.api.command.InspectContainerResponse;
import com.github.dockerjava.api.model.Capability;
import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * The Dockerfile's image, running with a read-only root, no capabilities and no swap.
 * With {@code CONTAINER_HOST_NETWORK=true} it listens on the host's loopback, for an
 * engine that has no bridge.
 */
final class ServiceContainer implements AutoCloseable {

	static final long MB = 1024 * 1024;

	private static final boolean HOST_NETWORK = Boolean.parseBoolean(System.getenv("CONTAINER_HOST_NETWORK"));

	private static final String MANAGEMENT_PORT = "MANAGEMENT_SERVER_PORT";

	private static ImageFromDockerfile image;

	private final GenericContainer<?> container = new GenericContainer<>(image());

	private final int port;

	private final int managementPort;

	ServiceContainer(long memoryBytes, Map<String, String> environment) throws IOException {
		this(memoryBytes, environment, null, List.of());
	}

	/**
	 * With a main class, it runs that application of the tests in place of the service.
	 */
	ServiceContainer(long memoryBytes, Map<String, String> environment, String main, List<String> arguments)
			throws IOException {
		if (main != null) {
			String folder = main.substring(0, main.lastIndexOf('.')).replace('.', '/');
			this.container
				.withFileSystemBind(Path.of("target/test-classes", folder).toAbsolutePath().toString(),
						"/classes/" + folder, BindMode.READ_ONLY)
				.withCreateContainerCmdModifier((command) -> command
					.withEntrypoint("java", "--enable-native-access=ALL-UNNAMED", "-cp", "application.jar:/classes",
							main)
					.withCmd(arguments));
		}
		boolean ownPort = environment.containsKey(MANAGEMENT_PORT);
		this.container.withEnv(environment)
			.withCreateContainerCmdModifier((command) -> command.getHostConfig()
				.withMemory(memoryBytes)
				.withMemorySwap(memoryBytes)
				.withReadonlyRootfs(true)
				.withCapDrop(Capability.ALL)
				.withSecurityOpts(List.of("no-new-privileges")))
			.waitingFor(Wait.forLogMessage(".*Started \\w+Application.*", 1).withStartupTimeout(Duration.ofMinutes(2)));
		if (HOST_NETWORK) {
			try (ServerSocket first = freePort(); ServerSocket second = freePort()) {
				this.port = first.getLocalPort();
				this.managementPort = ownPort ? second.getLocalPort() : this.port;
			}
			this.container.withNetworkMode("host")
				.withEnv("SERVER_ADDRESS", "127.0.0.1")
				.withEnv("SERVER_PORT", "" + this.port);
			if (ownPort) {
				this.container.withEnv("MANAGEMENT_SERVER_ADDRESS", "127.0.0.1")
					.withEnv(MANAGEMENT_PORT, "" + this.managementPort);
			}
			this.container.start();
		}
		else {
			int management = ownPort ? Integer.parseInt(environment.get(MANAGEMENT_PORT)) : 8080;
			this.container.withExposedPorts(Stream.of(8080, management).distinct().toArray(Integer[]::new)).start();
			this.port = this.container.getMappedPort(8080);
			this.managementPort = this.container.getMappedPort(management);
		}
	}

	/** Skips the calling tests where there is no engine, unless one was promised. */
	static void assumeAnEngine() {
		boolean present = DockerClientFactory.instance().isDockerAvailable();
		assertThat(present || !Boolean.parseBoolean(System.getenv("REQUIRE_ENGINE")))
			.as("REQUIRE_ENGINE is set, so a container engine must answer")
			.isTrue();
		if (!present) {
			System.out.println("SKIPPING the container tests: no container engine was found.");
		}
		assumeTrue(present, "No container engine was found");
	}

	private static synchronized ImageFromDockerfile image() {
		if (image == null) {
			String jar = "target/request-arena-" + System.getProperty("project.version") + "-exec.jar";
			image = new ImageFromDockerfile().withFileFromPath("Dockerfile", Path.of("Dockerfile"))
				.withFileFromPath(jar, Path.of(jar))
				.withBuildImageCmdModifier((command) -> command.withNetworkMode("none"));
			Optional.ofNullable(System.getenv("BASE_IMAGE")).ifPresent((base) -> {
				var _ = image.withBuildArg("BASE_IMAGE", base);
			});
		}
		return image;
	}

	private static ServerSocket freePort() throws IOException {
		return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
	}

	URI uri(String path) {
		return URI.create("http://" + this.container.getHost() + ":" + this.port + path);
	}

	RequestSpecification service() {
		return RestAssured.given().baseUri(uri("").toString());
	}

	RequestSpecification management() {
		return RestAssured.given().baseUri("http://" + this.container.getHost() + ":" + this.managementPort);
	}

	long counter(String path) {
		return management().get("/actuator/arena").then().statusCode(200).extract().jsonPath().getLong(path);
	}

	String shell(String script) throws IOException, InterruptedException {
		var result = this.container.execInContainer("sh", "-c", script);
		return result.getStdout() + result.getStderr();
	}

	String logs() {
		return this.container.getLogs();
	}

	InspectContainerResponse.ContainerState state() {
		return this.container.getCurrentContainerInfo().getState();
	}

	void terminate() {
		this.container.getDockerClient().killContainerCmd(this.container.getContainerId()).withSignal("TERM").exec();
	}

	@Override
	public void close() {
		this.container.stop();
	}

}
