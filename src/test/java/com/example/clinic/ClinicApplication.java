package com.example.clinic;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/**
 * An application of generated beans, Lombok, validation and JPA. It has its controller
 * twice: as it was, and after one word was changed.
 */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({ ListController.class, VectorController.class })
public class ClinicApplication {

	public static void main(String[] args) {
		SpringApplication.run(ClinicApplication.class, args);
	}

}
