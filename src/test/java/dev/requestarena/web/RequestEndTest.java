package dev.requestarena.web;

import java.util.ArrayList;
import java.util.List;

import org.apache.catalina.Context;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration;
import org.springframework.context.annotation.Bean;

import dev.requestarena.support.RunningApplication;
import dev.requestarena.web.internal.request.RequestEndListener;

import static org.assertj.core.api.Assertions.assertThat;

/** A failed request's end, as the valve sees it and as the listener does elsewhere. */
@ParameterizedClass
@ValueSource(booleans = { true, false })
class RequestEndTest {

	private final boolean valve;

	RequestEndTest(boolean valve) {
		this.valve = valve;
	}

	private RunningApplication start(String... properties) {
		List<String> all = new ArrayList<>(List.of(properties));
		if (!this.valve) {
			all.add("spring.main.sources=" + WithoutValve.class.getName());
		}
		return Scenarios.application(all.toArray(String[]::new)).start();
	}

	@Test
	void arenaLastsUntilTheErrorPage() {
		try (RunningApplication app = start()) {
			assertThat(hasListener(app)).isNotEqualTo(this.valve);
			assertThat(Scenarios.get(app, "/end/throw").body()).isEqualTo("error page: intact");
			assertThat(Scenarios.get(app, "/end/error").body()).isEqualTo("error page: intact");
			Scenarios.assertSettles(app);
		}
	}

	@Test
	void arenaIsReleasedWhenNoErrorPageComes() {
		try (RunningApplication app = start(
				"spring.autoconfigure.exclude=" + ErrorMvcAutoConfiguration.class.getName())) {
			assertThat(Scenarios.get(app, "/end/throw").body()).contains("HTTP Status 500");
			assertThat(Scenarios.get(app, "/end/error").body()).contains("HTTP Status 422");
			Scenarios.assertSettles(app);
			assertThat(app.bean(ArenaMonitor.class).statistics().completed()).isEqualTo(2);
		}
	}

	private static boolean hasListener(RunningApplication app) {
		var server = (TomcatWebServer) ((WebServerApplicationContext) app.context()).getWebServer();
		Context context = (Context) server.getTomcat().getHost().findChildren()[0];
		return List.of(context.getApplicationEventListeners()).stream().anyMatch(RequestEndListener.class::isInstance);
	}

	static class WithoutValve {

		@Bean
		static BeanDefinitionRegistryPostProcessor valveRemover() {
			return (beans) -> beans.removeBeanDefinition("arenaTomcatCustomizer");
		}

	}

}
