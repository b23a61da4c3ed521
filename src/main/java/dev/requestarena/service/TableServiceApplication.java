package dev.requestarena.service;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/**
 * The deployed service: the library, plus endpoints that work on uploaded CSV files.
 */
@SpringBootApplication(proxyBeanMethods = false)
public class TableServiceApplication {

	public static void main(String[] args) {
		SpringApplication.run(TableServiceApplication.class, args);
	}

}
