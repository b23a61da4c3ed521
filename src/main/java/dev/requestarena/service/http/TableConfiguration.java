package dev.requestarena.service.http;

import org.apache.catalina.Lifecycle;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.tomcat.TomcatContextCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;

import dev.requestarena.service.table.TableService;

@Configuration(proxyBeanMethods = false)
class TableConfiguration {

	/** Bound here, as the annotation would list them in the library's metadata. */
	@Bean
	TableService tableService(Environment environment) {
		return Binder.get(environment).bindOrCreate("tables", TableProperties.class).newService();
	}

	/** The valve that is added last reports first. */
	@Bean
	TomcatContextCustomizer problemsForBadRequests() {
		return (context) -> context.getParent().addLifecycleListener((event) -> {
			if (Lifecycle.AFTER_START_EVENT.equals(event.getType())) {
				context.getParent().getPipeline().addValve(new BadRequestValve());
			}
		});
	}

}
