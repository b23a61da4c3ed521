package dev.requestarena.autoconfigure;

import java.nio.file.Path;
import java.util.List;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;

import static org.assertj.core.api.Assertions.assertThat;

class VersionCheckTest {

	private final Logger logger = (Logger) LoggerFactory.getLogger(ArenaAutoConfiguration.class);

	private final ListAppender<ILoggingEvent> log = new ListAppender<>();

	@BeforeEach
	void listen() {
		this.log.start();
		this.logger.addAppender(this.log);
	}

	@AfterEach
	void stopListening() {
		this.logger.detachAppender(this.log);
	}

	@ParameterizedTest
	@CsvSource({ "4.0.0-RC2,4.0.9", "4.0.3,4.0.9", "4.0.8,4.0.9", "4.1.0-M1,4.1.2", "4.1.1,4.1.2" })
	void anOlderVersionIsAnErrorInTheLog(String boot, String oldest) {
		VersionCheck.check(boot);
		assertThat(errors()).singleElement()
			.asString()
			.contains("Spring Boot " + oldest + " or later", "has " + boot, "Upgrade");
	}

	@ParameterizedTest
	@ValueSource(strings = { "4.0.9", "4.0.10", "4.1.2", "4.2.0-SNAPSHOT", "10.0.0" })
	void anyOtherPassesInSilence(String boot) {
		VersionCheck.check(boot);
		assertThat(errors()).isEmpty();
	}

	@Test
	void itRunsWhereverArenasAreOn() {
		assertThat(ImportCandidates.load(AutoConfiguration.class, null)).contains(VersionCheck.class.getName());
		var runner = new WebApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(VersionCheck.class, ArenaAutoConfiguration.class));
		runner.run((context) -> assertThat(context).hasSingleBean(VersionCheck.class));
		runner.withPropertyValues("arena.enabled=false")
			.run((context) -> assertThat(context).doesNotHaveBean(VersionCheck.class));
		assertThat(errors()).isEmpty();
	}

	@Test
	void theReadmeNamesTheOldestBoot() {
		assertThat(Path.of("README.md")).content()
			.contains("Spring Boot " + VersionCheck.OLDEST_BOOT + " or later", VersionCheck.OLDEST_OF_4_1);
	}

	@Test
	@EnabledIfSystemProperty(named = "expected.boot", matches = ".+")
	void theRunOnTheOldestBootHasThatBoot() {
		assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
	}

	private List<String> errors() {
		return this.log.list.stream()
			.filter((event) -> event.getLevel().equals(Level.ERROR))
			.map(ILoggingEvent::getMessage)
			.toList();
	}

}
