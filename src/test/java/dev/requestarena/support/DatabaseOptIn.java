package dev.requestarena.support;

import java.util.regex.Pattern;

import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.http.converter.cbor.JacksonCborHttpMessageConverter;

/**
 * The heap guard's tests put JPA, JDBC, {@code RestClient} and CBOR on the class path.
 * Only an application that sets {@code spring.datasource.url} is configured with them.
 */
public final class DatabaseOptIn implements AutoConfigurationImportFilter, EnvironmentAware,
		ApplicationContextInitializer<ConfigurableApplicationContext> {

	private static final Pattern MODULES = Pattern.compile("org\\.springframework\\.boot\\."
			+ "(data|hibernate|http\\.client|jdbc|persistence|restclient|transaction)\\..*");

	private boolean optedIn;

	@Override
	public void setEnvironment(Environment environment) {
		this.optedIn = environment.containsProperty("spring.datasource.url");
	}

	@Override
	public boolean[] match(String[] candidates, AutoConfigurationMetadata metadata) {
		boolean[] kept = new boolean[candidates.length];
		for (int i = 0; i < kept.length; i++) {
			kept[i] = this.optedIn || candidates[i] == null || !MODULES.matcher(candidates[i]).matches();
		}
		return kept;
	}

	@Override
	public void initialize(ConfigurableApplicationContext context) {
		setEnvironment(context.getEnvironment());
		if (!this.optedIn) {
			ServerHttpMessageConvertersCustomizer withoutCbor = (builder) -> builder.configureMessageConvertersList(
					(converters) -> converters.removeIf(JacksonCborHttpMessageConverter.class::isInstance));
			context.getBeanFactory().registerSingleton("withoutCbor", withoutCbor);
		}
	}

}
