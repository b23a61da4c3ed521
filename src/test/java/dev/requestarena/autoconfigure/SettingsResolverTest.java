package dev.requestarena.autoconfigure;

import java.util.Optional;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.mock.env.MockEnvironment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class SettingsResolverTest {

	private static final long MB = JvmFootprint.MB;

	private final MockEnvironment environment = new MockEnvironment();

	@Test
	void defaultTotalLeavesRoomForTheWholeJvm() {
		// 512 less 120 of heap, 96, 48, 32 and 38 for the rest.
		assertThat(totalIn(512 * MB, 120 * MB)).isEqualTo(178 * MB);
	}

	@Test
	void thisJvmIsMeasured() {
		JvmFootprint jvm = JvmFootprint.measure(200);
		assertThat(jvm.heap()).isEqualTo(Runtime.getRuntime().maxMemory());
		assertThat(jvm.room()).isLessThan(jvm.memory() - jvm.heap() - 200 * MB);
	}

	@Test
	void heapThatLeavesNoRoomGetsASmallTotal() {
		assertThat(totalIn(512 * MB, 384 * MB)).isEqualTo(8 * MB);
		assertThat(resolver().settings(8 * MB).limitBytes()).isEqualTo(8 * MB);
	}

	@ParameterizedTest
	@CsvSource({ ",,,true", "1MB,,,false", "1MB,9MB,,true", "1MB,,true,true", ",9MB,false,false" })
	void drainingYieldsToTomcatsOwnSettingUnlessItIsAskedFor(String swallow, String maxBytes, String enabled,
			boolean drains) {
		Optional.ofNullable(swallow)
			.ifPresent((it) -> this.environment.setProperty("server.tomcat.max-swallow-size", it));
		Optional.ofNullable(maxBytes).ifPresent((it) -> this.environment.setProperty("arena.drain.max-bytes", it));
		Optional.ofNullable(enabled).ifPresent((it) -> this.environment.setProperty("arena.drain.enabled", it));
		assertThat(resolver().drain() != null).isEqualTo(drains);
	}

	@Test
	void totalAboveTheMemoryOfTheProcessStopsStartUp() {
		this.environment.setProperty("arena.total-limit", "1GB");
		assertThatThrownBy(() -> totalIn(512 * MB, 120 * MB)).hasMessageContaining("only 512MB");
	}

	@Test
	void defaultRequestLimitGivesWayToASmallerTotal() {
		this.environment.setProperty("arena.total-limit", "32MB");
		assertThat(resolver().settings(32 * MB).limitBytes()).isEqualTo(32 * MB);
	}

	@Test
	void queueTakesHalfOfThePlatformThreadsByDefault() {
		this.environment.setProperty("server.tomcat.threads.max", "30");
		assertThat(resolver().settings(100 * MB).admission().maxQueued()).isEqualTo(15);
		this.environment.setProperty("spring.threads.virtual.enabled", "true");
		assertThat(resolver().settings(100 * MB).admission().maxQueued()).isEqualTo(1000);
	}

	@ParameterizedTest
	@CsvSource({ "request.limit,101MB", "request.limit,0", "request.initial-size,65MB", "request.initial-size,0",
			"request.task-grace,-1s", "pool.idle-timeout,-1s", "admission.max-wait,-1s", "admission.max-queued,200",
			"admission.max-queued,-1", "admission.headroom-percent,100", "admission.upload-timeout,-1s",
			"admission.compression-ratio,0.5", "admission.unknown-length-reservation,0", "drain.max-bytes,-1",
			"drain.timeout,-1s" })
	void contradictorySettingIsNamedInAFailureAnalysis(String name, String value) {
		this.environment.withProperty("arena.total-limit", "100MB").withProperty("arena." + name, value);
		assertThatThrownBy(() -> resolver().settings(100 * MB)).satisfies((failure) -> {
			FailureAnalysis analysis = new ArenaFailureAnalyzer().analyze(failure);
			assertThat(analysis.getDescription()).startsWith("arena." + name);
			assertThat(analysis.getAction()).isNotBlank();
		});
	}

	private long totalIn(long memory, long heap) {
		return resolver().totalLimit((_) -> new JvmFootprint(memory, heap, 96 * MB, 48 * MB, 32 * MB));
	}

	private SettingsResolver resolver() {
		return new SettingsResolver(Binder.get(this.environment).bindOrCreate("arena", ArenaProperties.class),
				this.environment);
	}

}
