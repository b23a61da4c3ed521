package dev.requestarena.autoconfigure;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

import dev.requestarena.web.ArenaConfigurationException;

/**
 * The {@code arena.validation} properties.
 *
 * @param maxViolations Violations after which a validation stops collecting. By default
 * there is no limit, or one of 1000 with the heap guard.
 */
@ConfigurationProperties("arena.validation")
record ArenaValidationProperties(@Nullable Integer maxViolations) {

	ArenaValidationProperties {
		if (maxViolations != null && maxViolations < 1) {
			throw new ArenaConfigurationException("arena.validation.max-violations is " + maxViolations + ".",
					"Set it to 1 or more, or leave it unset.");
		}
	}

}
