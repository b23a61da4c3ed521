package dev.requestarena.service.http;

import dev.requestarena.service.table.TableService;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

@Configuration(proxyBeanMethods = false)
class TableConfiguration {

	/** Bound here, as the annotation would list them in the library's metadata. */
	@Bean
	TableService tableService(Environment environment) {
		return Binder.get(environment).bindOrCreate("tables", TableProperties.class).newService();
	}

}
