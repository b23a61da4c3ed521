package dev.requestarena.support;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;

import io.restassured.RestAssured;
import io.restassured.specification.RequestSpecification;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * A real application on a free loopback port. Declare it as a static
 * {@code @RegisterExtension} field to share it among the tests of a class, or call
 * {@link #start()} in a try-with-resources statement.
 */
public final class RunningApplication implements BeforeAllCallback, AfterAllCallback, AutoCloseable {

	private final Class<?> application;

	private final Map<String, String> properties = new LinkedHashMap<>(Map.of("server.address", "127.0.0.1",
			"server.port", "0", "spring.main.banner-mode", "off", "logging.level.root", "warn"));

	private ConfigurableApplicationContext context;

	private ExtensionContext owner;

	/**
	 * @param properties {@code name=value} pairs, which win over configuration files
	 */
	public RunningApplication(Class<?> application, String... properties) {
		this.application = application;
		if (!application.getPackageName().startsWith("dev.requestarena.service")) {
			// The service's application.yaml is on the test class path too.
			this.properties.put("spring.config.name", "none");
		}
		for (String property : properties) {
			String[] pair = property.split("=", 2);
			this.properties.put(pair[0], pair[1]);
		}
		if (this.properties.containsKey("management.server.port")) {
			this.properties.put("management.server.address", "127.0.0.1");
		}
	}

	public RunningApplication start() {
		SpringApplication launcher = new SpringApplication(this.application);
		launcher.setRegisterShutdownHook(false);
		this.context = launcher.run(this.properties.entrySet()
			.stream()
			.map((property) -> "--" + property.getKey() + "=" + property.getValue())
			.toArray(String[]::new));
		return this;
	}

	public ConfigurableApplicationContext context() {
		return this.context;
	}

	public <T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	public int port() {
		return this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	public URI uri(String pathAndQuery) {
		return URI.create("http://127.0.0.1:" + port() + pathAndQuery);
	}

	/** Starts a REST Assured request to this application. */
	public RequestSpecification given() {
		return RestAssured.given().baseUri("http://127.0.0.1").port(port());
	}

	@Override
	public void beforeAll(ExtensionContext testClass) {
		// JUnit calls this again for each @Nested class.
		if (this.owner == null) {
			this.owner = testClass;
			start();
		}
	}

	@Override
	public void afterAll(ExtensionContext testClass) {
		if (testClass.equals(this.owner)) {
			this.owner = null;
			close();
		}
	}

	@Override
	public void close() {
		if (this.context != null) {
			this.context.close();
		}
	}

}
