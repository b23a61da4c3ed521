package dev.requestarena.service.http;

import dev.requestarena.service.table.TableService;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(TableProperties.class)
class TableConfiguration {

	@Bean
	TableService tableService(TableProperties properties) {
		return properties.newService();
	}

}
